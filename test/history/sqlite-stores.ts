import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '../support/command.js';

export const sqliteStores = {
  newStore: () => join(folderWith(), 'history.db'),
  /** In a process of its own, which leaves no lock behind. */
  execute(path, statements) {
    const script = "new (require('libsql'))(process.argv[1]).exec(fs.readFileSync(0, 'utf8'))";
    execFileSync(process.execPath, ['-e', script, path], { input: statements });
    return () => readFileSync(path, 'base64');
  },
};
