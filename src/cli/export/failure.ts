import type { GraphQLFormattedError } from 'graphql';

export function describeError({
  message,
  extensions,
  locations,
  path,
}: GraphQLFormattedError): string {
  const [place] = locations ?? [];
  // The first two steps of a path are those of the export's own query.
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
