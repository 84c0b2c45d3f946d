import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { start, WRITE_TOKEN } from '../support/gateway.js';
import { serveWithSockets } from '../support/websocket.js';

/** A folder from which the project's packages can be imported. */
export function projectFolder() {
  const folder = mkdtempSync(resolve('node_modules/.client-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Starts a gateway, and runs against it the set-up that docs/clients.md gives under a heading. */
export async function setUpAs(heading, simulatorOptions = {}) {
  const rig = await start(simulatorOptions);
  const url = await serveWithSockets(rig.gateway);
  const section = readFileSync('docs/clients.md', 'utf8').split(`## ${heading}\n`)[1];
  const code = /```js\n(.*?)```/s.exec(section)[1].replace('127.0.0.1:4000', new URL(url).host);
  const file = join(projectFolder(), 'set-up.mjs');
  writeFileSync(file, `const token = '${WRITE_TOKEN}';\n${code}`);
  vi.stubGlobal('WebSocket', WebSocket);
  onTestFinished(() => void vi.unstubAllGlobals());
  return { ...rig, ...(await import(file)) };
}
