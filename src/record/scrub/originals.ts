/** A `name` may be a word that the product uses too. An `identifier`, such as a service tag, never is. */
export type OriginalKind = 'address' | 'identifier' | 'name';

export interface Original {
  kind: OriginalKind;
  original: string;
  standIn: string;
}

export const WORD = /[\p{L}\p{M}\p{N}]+/gu;
export const wordsOf = (text: string): string[] => text.toLowerCase().match(WORD) ?? [];

/** What has been replaced, and what the output holds by right. The leak search needs both. */
export class Originals {
  /** By an address's usual spelling, or by the words of other text in lower case. */
  readonly replaced = new Map<string, Original>();
  /** The words and addresses that were given out as stand-ins. */
  readonly issued = new Set<string>();
  /** The words of models, enum values and property names, and the versions that look like addresses. */
  readonly kept = new Set<string>();

  add(key: string, entry: Original): void {
    const known = this.replaced.get(key);
    if (!known || (known.kind === 'name' && entry.kind !== 'name')) this.replaced.set(key, entry);
  }

  keep(text: string): void {
    for (const word of wordsOf(text)) this.kept.add(word);
  }
}
