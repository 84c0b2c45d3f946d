import { createHash } from 'node:crypto';
import { GraphQLError, Kind, parse, validate } from 'graphql';
import { z } from 'zod';
import { at } from '../../asm/model/fields.js';
import { badInput, GatewayError } from '../../base/errors.js';
import { schema } from '../../schema/index.js';
import { parseJson, readTextFile } from '../../settings/files.js';
import { withoutValue } from '../answers/quoted-values.js';

/** GraphQL Code Generator and Relay write the first form, Apollo the second. */
const manifest = z.union([
  z.record(z.string(), z.string()).transform(Object.entries<string>),
  z
    .object({ operations: z.array(z.object({ id: z.string(), body: z.string() })) })
    .transform(({ operations }) => operations.map(({ id, body }): [string, string] => [id, body])),
]);

export const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');

function faultIn(id: string, body: string): string | undefined {
  const broken = (reason: string) => `the operation "${id}" is broken (${reason})`;
  try {
    const document = parse(body);
    const [error] = validate(schema, document);
    if (error) return broken(withoutValue(error));
    const runs = document.definitions.some(({ kind }) => kind === Kind.OPERATION_DEFINITION);
    return runs ? undefined : broken('It has only fragments.');
  } catch (error) {
    return broken(error instanceof GraphQLError ? withoutValue(error) : 'It is nested too deeply.');
  }
}

/** The only operations that the gateway runs. */
export class PersistedOperations {
  readonly #byId: Map<string, string>;

  constructor(path: string) {
    const entries = readTextFile('GATEWAY_PERSISTED_OPERATIONS', path, (text) => {
      const { data } = manifest.safeParse(parseJson(text));
      if (!data) throw new Error('it must map ids to operations, or be an Apollo manifest');
      const faults = data.flatMap(([id, body]) => faultIn(id, body) ?? []);
      if (faults.length === 0) return data;
      throw new Error(faults.join('; '));
    });
    this.#byId = new Map([
      ...entries.map(([, body]): [string, string] => [sha256(body), body]),
      ...entries,
    ]);
  }

  /** The listed operation that a request names, by an id or by its exact text. */
  textFor(params: unknown): string {
    const id = at(params, 'documentId') ?? at(params, 'extensions', 'persistedQuery', 'sha256Hash');
    const key = String(id ?? sha256(String(at(params, 'query'))));
    const text = this.#byId.get(key) ?? this.#byId.get(key.replace(/^sha256:/, ''));
    if (text !== undefined) return text;
    if (id !== undefined)
      throw badInput('GATEWAY_PERSISTED_OPERATIONS has no operation with this id.');
    throw new GatewayError(
      'FORBIDDEN',
      'The gateway runs only the operations in GATEWAY_PERSISTED_OPERATIONS.',
    );
  }
}
