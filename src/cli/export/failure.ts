import type { GraphQLFormattedError } from 'graphql';

export function describeError({
  message,
  extensions,
  locations,
  path,
}: GraphQLFormattedError): string {
  const [place] = locations ?? [];
  // A path begins with the connection and its `nodes`.
  const column = path
    ?.slice(2)
    .filter((step) => typeof step === 'string')
    .join('.');
  const where = column
    ? ` (column ${column})`
    : place
      ? ` (line ${place.line}, column ${place.column})`
      : '';
  return `${extensions?.code}: ${message}${where}`;
}
