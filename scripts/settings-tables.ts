import { headingOf } from '../src/cli/help.js';
import { definitions } from '../src/settings/read.js';

const START = '<!-- npm run generate -->';
const END = '<!-- end -->';

function tables(): string {
  const groups = new Map<string, string[]>();
  for (const [name, { env, schema, description, secret }] of definitions) {
    const heading = headingOf(name);
    if (!heading) throw new Error(`${env} fits no group in src/cli/help.ts.`);
    const fallback = String(schema.parse(undefined) ?? '');
    const cells = [
      `\`${env}\``,
      fallback && `\`${fallback}\``,
      secret ? `${description} (secret)` : description,
    ];
    groups.set(heading, [...(groups.get(heading) ?? []), `| ${cells.join(' | ')} |`]);
  }
  return [...groups]
    .map(([heading, rows]) =>
      [`## ${heading}`, '', '| Setting | Default | Meaning |', '|---|---|---|', ...rows].join('\n'),
    )
    .join('\n\n');
}

/** The page, with a table for each group of settings between its two marks. */
export function withSettingsTables(page: string): string {
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new Error(`The settings page lacks ${START} or ${END}.`);
  return [page.slice(0, start + START.length), tables(), page.slice(end)].join('\n\n');
}
