import { readOptions } from './options.js';
import { stopChildren } from './processes/child.js';
import { printHeader } from './report/header.js';
import { paragraph, progress } from './report/output.js';
import { printTargets, type Target } from './report/targets.js';
import { SECTIONS } from './sections/index.js';
import { Stage } from './sections/stage.js';
import { STRESS_CASES } from './stress/cases.js';

const options = readOptions(Object.keys(SECTIONS), Object.keys(STRESS_CASES));
const stage = new Stage(options);
const targets: Target[] = [];
let isInterrupted = false;

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => {
    isInterrupted = true;
    void stopChildren().then(() => process.exit(1));
  });
}

printHeader(options);
for (const [name, section] of Object.entries(SECTIONS)) {
  if (!options.sections.includes(name)) continue;
  const start = performance.now();
  progress(name);
  try {
    if (!section.usesField) await stage.clear();
    targets.push(...(await section.run(options, stage)));
    progress(`${name} took ${Math.round((performance.now() - start) / 1000)} s`);
  } catch (error) {
    process.exitCode = 1;
    if (isInterrupted) break;
    // The other sections are still worth their minutes.
    console.error(error);
    paragraph(`**The section \`${name}\` failed.** Standard error says why.`);
    targets.push({ what: `The section \`${name}\``, goal: '', measured: 'failed', met: false });
    await stage.close();
  }
}
await stage.close();
printTargets(targets);
