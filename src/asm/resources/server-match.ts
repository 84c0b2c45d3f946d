import { alsoTyped, openShape } from '../model/extra.js';
import { int, many, shape, text, verbatim } from '../model/fields.js';

export const serverCandidate = shape(
  'ServerCandidate',
  'A server that was weighed for a template.',
  {
    deviceRefId: verbatim('refId', 'The `refId` of its device.'),
    reason: text('reason', 'Why it was rejected, as a code.'),
    message: text('message', 'Why it was rejected, in words.'),
  },
);

export const serverMatch = alsoTyped(
  openShape(
    'ServerMatch',
    "The answer on which servers fit a template. Its fields are PowerFlex Manager's, and only inferred for ASM 8; `extra` has all that was sent.",
    {},
  ),
  {
    numberRequestedServers: int('numberRequestedServers', 'How many servers are needed.'),
    numberSelectedServers: int('numberSelectedServers', 'How many were found.'),
    failedPoolRefId: verbatim('failedPoolId', 'The pool that had too few.'),
    failedPoolName: text('failedPoolName', 'The name of that pool.'),
    selectedServers: many(serverCandidate, 'selectedServers', 'Those that fit.'),
    rejectedServers: many(serverCandidate, 'rejectedServers', 'Those that do not.'),
  },
);
