import Negotiator from 'negotiator';

const WEIGHT = /;\s*q=(\d*\.?\d+)/;

interface Entry {
  text: string;
  name: string;
  weight: string | undefined;
}

/** What an `Accept` or `Accept-Encoding` header lists, and the choices that follow from its weights. */
export class Preferences {
  readonly #entries: Entry[];

  constructor(header: string | null) {
    this.#entries = (header ?? '')
      .toLowerCase()
      .split(',')
      .map((text) => ({
        text,
        name: text.split(';', 1)[0]?.trim() ?? '',
        weight: WEIGHT.exec(text)?.[1],
      }));
  }

  get names(): string[] {
    return this.#entries.map(({ name }) => name);
  }

  /** Those of `offers` that are listed by name, not by a wildcard. */
  named<Offer extends string>(...offers: Offer[]): Offer[] {
    return offers.filter((offer) => this.#entries.some(({ name }) => name === offer));
  }

  /** Whether an entry that is not refused has this parameter. */
  mentions(parameter: string): boolean {
    return this.#entries.some(({ text, weight = '1' }) => text.includes(parameter) && +weight > 0);
  }

  /** The offer that weighs most. Where the header gives no weights, the first. */
  best<Offer extends string>(
    offers: Offer[],
    kind: 'mediaType' | 'encoding' = 'mediaType',
  ): Offer | undefined {
    if (this.#entries.every(({ weight }) => weight === undefined)) return offers[0];
    const rank = ({ name }: Entry) => (offers as string[]).indexOf(name);
    // The library breaks a tie by the header's order, and takes `charset` for part of a type.
    const header = this.#entries
      .toSorted((one, other) => rank(one) - rank(other))
      .map(({ name, weight = '1' }) => `${name};q=${weight}`)
      .join();
    const negotiator = new Negotiator({ headers: { accept: header, 'accept-encoding': header } });
    return negotiator[kind](offers) as Offer | undefined;
  }
}
