import {
  type Document,
  type ErrorCode,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
} from 'yaml';
import type { Path } from './faults.js';

export interface Parsed {
  /** Undefined if the text is not YAML. */
  data: unknown;
  faults: { line: number; message: string }[];
  /** The line of what a path names, or of the nearest thing above it. */
  lineOf(path: Path): number;
}

const NO_SLASHES = 'comments begin with #';
const QUOTE_IT = 'If it is part of a value, put the value in quotes';

/** The library's own messages quote the text, which holds secrets. */
const PROBLEMS: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'a backslash in double quotes begins no escape. Use single quotes',
  BAD_INDENT: 'the indentation is wrong, or a bracket above is not closed',
  BAD_SCALAR_START: `a value begins with a character that YAML reserves. ${QUOTE_IT}`,
  BLOCK_AS_IMPLICIT_KEY: 'the indentation is wrong, or a value with ": " in it needs quotes',
  DUPLICATE_KEY: 'this key is there twice',
  MISSING_CHAR: 'a quote, bracket, comma, colon, dash or space is missing',
  MULTILINE_IMPLICIT_KEY: 'a key needs a colon and a space after it. Comments begin with #',
  MULTIPLE_DOCS: 'a second document begins, and the file may hold only one',
  NON_STRING_KEY: 'a key must be text. If this is a value in braces, put it in quotes',
  TAB_AS_INDENT: 'it is indented with a tab. Use spaces',
  TAG_RESOLVE_FAILED: `a ! begins a tag that is not known. ${QUOTE_IT}`,
};

/** What comes with pasted text. The parser stumbles over it only later, and on many lines. */
const PASTED: [RegExp, string][] = [
  [/^```/m, 'this is a Markdown fence. Take it out'],
  [/(?<=^|[ \t])\/[/*]/m, NO_SLASHES],
  [/^[^#\n]*\u00a0/m, 'it has a no-break space. Type a plain one'],
];

function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    if (isAlias(node)) break;
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && item.key.value === key)
      : undefined;
    node = isSeq(node) ? node.get(key, true) : pair?.value;
    const start = pair?.key ?? node;
    if (isNode(start)) offset = start.range?.[0] ?? offset;
  }
  return offset;
}

export function parseYaml(text: string): Parsed {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, {
    lineCounter,
    schema: 'core',
    merge: true,
    stringKeys: true,
    prettyErrors: false,
    logLevel: 'error',
  });
  const lineAt = (offset: number) => lineCounter.linePos(offset).line;
  const problems = new Map<number, string>();
  const note = (offset: number, problem: string) => {
    // A line's later faults mostly follow from its first.
    if (!problems.has(lineAt(offset))) problems.set(lineAt(offset), problem);
  };
  const errors = [...document.errors, ...document.warnings];
  for (const [pattern, problem] of errors.length > 0 ? PASTED : [])
    if (pattern.test(text)) note(text.search(pattern), problem);
  for (const { code, pos } of problems.size > 0 ? [] : errors)
    note(pos[0], PROBLEMS[code] ?? `something is out of place. ${QUOTE_IT}`);
  visit(document, {
    Pair(_, { key }) {
      // Between braces, a comment of JavaScript's kind becomes part of the next key.
      if (isScalar(key) && key.type === 'PLAIN' && /^\/[/*]/.test(key.source ?? ''))
        note(key.range?.[0] ?? 0, NO_SLASHES);
    },
    Alias(_, alias) {
      if (!alias.resolve(document))
        note(alias.range?.[0] ?? 0, `a * refers to no anchor. ${QUOTE_IT}`);
    },
  });
  let data: unknown;
  try {
    if (problems.size === 0) data = document.toJS({ maxAliasCount: 10_000 });
  } catch {
    note(0, 'its aliases are too many, or a << merges what is no mapping');
  }
  return {
    data,
    faults: [...problems].map(([line, problem]) => ({ line, message: `Bad YAML: ${problem}.` })),
    lineOf: (path) => lineAt(offsetOf(document, path)),
  };
}
