import { request } from 'node:https';
import { expect, test } from 'vitest';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { certificate, listening } from '../support/command.js';
import { on } from '../support/gateway.js';
import { basic, bearer, clientOf } from '../support/http.js';

const admin = { username: 'admin', password: `admin-${SECRET_MARKER}` };

test("answers the calls that Dell's Python client makes, over HTTPS", {
  tags: 'heavy',
}, async () => {
  const { cert, certFile, keyFile } = certificate();
  const { url, output } = await listening([
    'simulate',
    '--product',
    'powerflex',
    '--tls-cert',
    certFile,
    '--tls-key',
    keyFile,
  ]);
  const send = (path, headers, body?) =>
    new Promise((resolve, reject) => {
      const options = {
        ca: cert,
        method: body ? 'POST' : 'GET',
        headers: { 'content-type': 'application/json', ...headers },
      };
      request(url + path, options, async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        resolve({
          status: response.statusCode,
          value: /^[[{"]/.test(text) ? JSON.parse(text) : text,
        });
      })
        .on('error', reject)
        .end(JSON.stringify(body));
    });
  const { value: password } = await send('/api/login', basic(admin));
  expect(await send('/api/version', basic({ ...admin, password }))).toEqual({
    status: 200,
    value: '4.0',
  });
  const { access_token, refresh_token } = (await send('/rest/auth/login', {}, admin)).value;
  const token = bearer(access_token);
  expect((await send('/api/version', token)).status).toBe(200);
  const [deployment] = (await send('/api/V1/Deployment?full=True&includeDevices=False', token))
    .value;
  expect([deployment.deploymentDevice, deployment.canEdit, deployment.serviceTemplate.id]).toEqual([
    undefined,
    undefined,
    deployment.id,
  ]);
  expect(deployment.serviceTemplate.components[0].resources).not.toHaveLength(0);
  expect((await send('/api/V1/Chassis', token)).status).toBe(404);
  expect((await send('/rest/auth/logout', token, { refresh_token })).status).toBe(204);
  expect(await send('/api/V1/Deployment', token)).toEqual({
    status: 401,
    value: expect.stringContaining('<html>'),
  });
  expect(output.stdout).toMatch(/^ASM_TLS_FINGERPRINT=[\dA-F:]{95}$/m);
});

test('its tokens expire', async () => {
  const { url, behaviour } = await on('powerflex').simulate();
  const post = (path, body) =>
    fetch(url + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  const { access_token, refresh_token } = await (await post('/rest/auth/login', admin)).json();
  const read = async () =>
    (await fetch(`${url}/Api/V1/Network`, { headers: bearer(access_token) })).status;
  expect(await read()).toBe(200);
  Object.assign(behaviour, { tokenLifetimeMs: 0, refreshLifetimeMs: 0 });
  expect([await read(), (await post('/rest/auth/update-token', { refresh_token })).status]).toEqual(
    [401, 400],
  );
});

test('the demo can be one', { tags: 'heavy' }, async () => {
  const { data } = clientOf((await listening(['demo', '--product', 'powerflex'])).url);
  expect(await data('{ appliance { product } devices { totalCount } }')).toEqual({
    appliance: { product: 'POWERFLEX_MANAGER' },
    devices: { totalCount: 120 },
  });
});
