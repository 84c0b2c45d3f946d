import { expect, test } from 'vitest';
import { signature } from '../../src/asm/signing.js';
import { hasReference, referenceText } from '../support/samples.js';

test.skipIf(!hasReference).each([1, 2, 3])(
  'gives the signature of reference vector %i',
  (column) => {
    const table = referenceText('protocol.md').split('### Test vectors')[1];
    const cell = (label) => {
      const cells = table
        .split('\n')
        .find((line) => line.replaceAll('*', '').startsWith(`| ${label} |`))
        .split('|')
        .slice(1);
      return cells[cells[column].includes('as B') ? 2 : column].trim().slice(1, -1);
    };
    const key = { apiKey: cell('apiKey'), apiSecret: cell('apiSecret') };
    expect(
      signature(key, cell('method'), cell('path'), cell('User-Agent'), cell('timestamp')),
    ).toBe(cell('signature'));
  },
);
