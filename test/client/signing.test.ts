import { expect, test } from 'vitest';
import { signature } from '../../src/asm/signing.js';

// The keys are the samples in Dell's guides. The signatures were computed with OpenSSL.
const POWERFLEX_KEY = {
  apiKey: '2993d0042db9e50586b60943',
  apiSecret: 'fff0bbe6ef380ef84ac2df165fd40f094ef48780728a55b9',
};
const ASM_KEY = {
  apiKey: '34b3577f7c3c03174a9a506b',
  apiSecret: '9a6d9692ba64142e6a1934f9be994f3b0ae63959a6132c8b',
};

test.each([
  [
    'GET',
    '/Api/V1/Network',
    POWERFLEX_KEY,
    'rest-client/2.1.0 (linux-gnu x86_64) ruby/2.4.1p111',
    1609976631,
    'IQFwpv/CaHsv8bT2oC84odGt+AzKRx7zL8yoNNEC8oQ=',
  ],
  [
    'GET',
    '/Api/V1/ManagedDevice',
    ASM_KEY,
    'asm-client/1.0',
    1474000000,
    'mq0YfoeAArpLANWDzViDtSRpZEyOjGmzTOiQ+fdpsMw=',
  ],
  [
    'PUT',
    '/Api/V1/Deployment/ff808081508d845a01509116cc96217f',
    ASM_KEY,
    'asm-client/1.0',
    1474000000,
    'EaauPw4WjLwottgrzRpATckwNBtISXzNxk4Xfb1u0JY=',
  ],
])('signs %s %s', (method, path, key, agent, timestamp, expected) => {
  expect(signature(key, method, path, agent, timestamp)).toBe(expected);
});
