import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { request } from 'undici';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { daemon, freePort } from '../support/daemon.js';
import { start, WRITE_TOKEN } from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { RESTING } from '../support/mirror.js';

test.each([
  ['compresses', 'gzip on; gzip_types *; gzip_min_length 1;'],
  [
    'caches',
    'proxy_cache all; proxy_cache_valid any 10m; proxy_set_header If-None-Match $http_if_none_match;',
  ],
])('an nginx that %s gives 304s, and nothing to a stranger', async (_, directives) => {
  const { url, data } = await start({}, RESTING);
  await data('{ devices { counts(by: []) { count } } }');
  const [port, folder] = [await freePort(), folderWith()];
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${folder};`,
  );
  const file = join(folder, 'nginx.conf');
  writeFileSync(
    file,
    `daemon off; master_process off; pid ${folder}/pid; events {} http { access_log off; ${temporary.join(' ')}
    proxy_cache_path ${folder}/cache keys_zone=all:1m;
    server { listen 127.0.0.1:${port}; location / { proxy_pass ${url}; ${directives} } } }`,
  );
  await daemon('nginx', ['-p', folder, '-c', file, '-e', 'stderr'], port);
  async function get(headers) {
    const response = await request(`http://127.0.0.1:${port}/graphql?query={devices{totalCount}}`, {
      headers: { 'accept-encoding': 'gzip', ...headers },
    });
    await response.body.dump();
    return response;
  }

  const { etag } = (await get(bearer(WRITE_TOKEN))).headers;
  expect((await get({ ...bearer(WRITE_TOKEN), 'if-none-match': etag })).statusCode).toBe(304);
  expect((await get({})).statusCode).toBe(401);
});
