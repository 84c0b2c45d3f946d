/** One of ASM's value sets. They are open: what we do not know reads as `OTHER`. */
export interface Choices {
  name: string;
  description: string;
  /** Our values, each with its description. */
  values: Readonly<Record<string, string>>;
  /** One of our values stands for several of ASM's, so it can never be sent as a filter. */
  grouped: boolean;
  decode(wire: string): string;
}

export const OTHER = 'OTHER';

const fold = (text: string) => text.toLowerCase().replace(/[^a-z0-9]/g, '');

/** A value matches its own name, in any case and punctuation, and any spelling listed after its description. */
export function choices(
  name: string,
  description: string,
  values: Record<string, string | readonly [description: string, ...spellings: string[]]>,
  { grouped = false } = {},
): Choices {
  const descriptions: Record<string, string> = {};
  const bySpelling = new Map<string, string>();
  for (const [value, entry] of Object.entries(values)) {
    const [text, ...spellings] = typeof entry === 'string' ? [entry] : entry;
    descriptions[value] = text;
    for (const spelling of [value, ...spellings]) {
      bySpelling.set(spelling, value).set(fold(spelling), value);
    }
  }
  descriptions[OTHER] = "A value that the gateway does not know. A sibling field has ASM's text.";
  return {
    name,
    description,
    values: descriptions,
    grouped,
    decode: (wire) => bySpelling.get(wire) ?? bySpelling.get(fold(wire)) ?? OTHER,
  };
}
