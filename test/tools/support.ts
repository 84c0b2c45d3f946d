import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';

const PAGE = readFileSync(new URL('../../docs/tools.md', import.meta.url), 'utf8');

/** The manual's recipe in a language, for the gateway at `url`. */
export const recipe = (language, url) =>
  PAGE.split(`\`\`\`${language}\n`)[1]
    .split('```')[0]
    .replaceAll('127.0.0.1:4000', new URL(url).host);

/** Runs a program to its end, with none of the user's settings. */
export const tool = (command, args, { cwd, env = {}, input = '' }) =>
  new Promise((resolve) => {
    const options = { cwd, env: { PATH: process.env.PATH, HOME: cwd, LC_ALL: 'C.UTF-8', ...env } };
    execFile(command, args, options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ).stdin.end(input);
  });
