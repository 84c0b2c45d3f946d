import { GraphQLError, Lexer, Source, TokenKind } from 'graphql';
import { isRow, type Row } from '../../asm/wire/value.js';
import { badInput } from '../../base/errors.js';
import { appliancesMentionedIn } from '../../schema/appliances/named.js';
import type { Estate } from '../estate.js';
import { givenScope, parseScope, sharedScope } from '../request/scope.js';

/** The appliance to which a password may go. Its errors are for strangers, so they list no keys. */
export function estateForLogin(estates: readonly Estate[], key: string | undefined): Estate {
  const found =
    key === undefined
      ? estates.length === 1 && estates[0]
      : estates.find((estate) => estate.key === key);
  if (found) return found;
  throw badInput(
    key === undefined
      ? 'An ASM login is for one appliance. Name it with `appliance`.'
      : 'The appliance that this login names is not known here.',
  );
}

/** Text that is not JSON names nothing, and is refused later. */
function parsed(value: unknown): unknown {
  try {
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch {
    return undefined;
  }
}

function textsIn(query: unknown): string[] {
  if (typeof query !== 'string') return [];
  const lexer = new Lexer(new Source(query));
  const texts: string[] = [];
  try {
    while (lexer.advance().kind !== TokenKind.EOF)
      if (lexer.token.kind === TokenKind.STRING) texts.push(lexer.token.value);
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
  }
  return texts;
}

/**
 * The appliance that a request names, by `appliance` or else by its global ids. A password is checked
 * before a document is parsed, so the ids are found by their form and not by their type.
 */
export function applianceNamedIn(url: string, body?: string): string | undefined {
  const search = new URL(url).searchParams;
  const inBody = [parsed(body)].flat().filter(isRow);
  const operations: Row[] =
    inBody.length > 0 ? inBody : [{ ...Object.fromEntries(search), ...(body && { query: body }) }];
  const { appliance } = sharedScope(
    operations.map((each) => givenScope(search, each, parsed(each.extensions))),
  );
  if (appliance !== undefined) return parseScope({ appliance }).appliance;
  const [key, other] = appliancesMentionedIn(
    operations.map(({ query, variables }) => [textsIn(query), parsed(variables)]),
  );
  if (other === undefined) return key;
  throw badInput(`An ASM login is for one appliance, and these ids are of ${key} and ${other}.`);
}
