import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '../support/command.js';
import { archiveSuite } from './archive-suite.js';

const newStore = () => join(folderWith(), 'history.db');

archiveSuite({
  newStore,
  execute(path, statement) {
    const script = "new (require('libsql'))(process.argv[1]).exec(process.argv[2])";
    execFileSync(process.execPath, ['-e', script, path, statement]);
    return () => readFileSync(path, 'base64');
  },
});
