import { execFileSync } from 'node:child_process';

/** The command line and the parser's worker thread run compiled code. */
export default function build() {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], {
    stdio: 'inherit',
  });
}
