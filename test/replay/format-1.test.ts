import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { start } from '../support/gateway.js';

// Owners keep recordings, so every later version must open this one. Never record it again.
const from = fileURLToPath(new URL('format-1', import.meta.url));

test('a recording of format 1 still opens, with its oddity, its error and its gaps', async () => {
  const { asm, data, query } = await start({ from });
  expect(asm.recording.gaps[0]).toBe('It is limited to Device, Network, User.');
  expect(
    await data(`{
      devices { nodes { ipAddress } }
      networks { nodes { vlanId } }
      settings { ntp { preferredServer } }
    }`),
  ).toEqual({
    devices: { nodes: ['11', '12', '10'].map((host) => ({ ipAddress: `240.170.0.${host}` })) },
    networks: { nodes: [{ vlanId: 100 }] },
    settings: { ntp: { preferredServer: '241.30.2.123' } },
  });
  expect((await query('{ devices { nodes { inventoriedAt } } }')).errors).toHaveLength(1);
  expect((await query('{ users { totalCount } }')).codes).toEqual(['FORBIDDEN']);
  expect((await query('{ servers { totalCount } }')).errors[0].message).toContain(
    'The recording does not hold /Server. It was left out by --types.',
  );
});
