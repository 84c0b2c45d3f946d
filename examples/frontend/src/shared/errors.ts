import { CombinedGraphQLErrors, ServerError } from '@apollo/client';

/** Whether the gateway answered with an error that has one of these codes. */
export const hasCode = (error: unknown, ...codes: string[]) =>
  CombinedGraphQLErrors.is(error) &&
  error.errors.some(({ extensions }) => codes.includes(String(extensions?.code)));

export function describe(error: Error): string {
  // One failed ASM call can fail a field in every row, so equal messages are shown once.
  if (CombinedGraphQLErrors.is(error))
    return [...new Set(error.errors.map(({ message }) => message))].join(' ');
  if (ServerError.is(error) && error.statusCode < 500)
    return `The request was refused with HTTP status ${error.statusCode}.`;
  return 'The gateway cannot be reached. It may be restarting, or the network may be down.';
}
