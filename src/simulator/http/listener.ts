import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { TLSSocket } from 'node:tls';
import { gzipSync } from 'node:zlib';
import type { Appliance } from '../appliance.js';
import type { SimulatorCall } from '../types.js';
import type { EncodedReply } from '../wire/reply.js';
import { formatNamedBy } from '../wire/request-body.js';
import type { Api } from './api.js';
import type { CallLog } from './call-log.js';
import { type FaultList, faultyReply } from './faults.js';
import { errorPage } from './pages.js';

// Long enough for the client to have read the headers, so that the reset comes mid-body.
const RESET_DELAY_MS = 10;
// Above this, joining the pieces costs more than writing them one by one.
const MAX_JOINED_BYTES = 4 << 20;

/** The transport: records each request, delays it, lets a fault strike, and sends the reply. */
export function createListener(
  appliance: Appliance,
  api: Api,
  faults: FaultList,
  log: CallLog,
): RequestListener {
  const { behaviour } = appliance;

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const call = describe(request);
    const endCall = log.begin(call);
    const fault = faults.strike(call);
    let resetByUs = false;
    response.once('close', () => {
      call.aborted = !response.writableFinished && !resetByUs;
      endCall();
    });

    call.body = await readText(request);
    if (behaviour.latencyMs > 0) await sleep(behaviour.latencyMs, undefined, { ref: false });

    // A write goes ahead even if its client has left by now.
    const format =
      behaviour.forceFormat ?? formatNamedBy(request.headers.accept) ?? api.gate.defaultFormat;
    const answer = () =>
      (request.url ?? '').length > behaviour.maxUrlLength
        ? errorPage(414)
        : api.answer(call, request.headers, format);
    const plain = fault ? faultyReply(fault, call, format, answer) : answer();
    if (!plain || response.destroyed) return;

    const reply = behaviour.gzip ? compress(plain) : plain;
    call.status = reply.status;
    response.setHeader('date', new Date(appliance.now()).toUTCString());
    endCall();
    resetByUs = fault?.kind === 'reset';
    if (resetByUs) sendAndReset(response, reply);
    else send(response, reply);
  }

  return (request, response) => {
    serve(request, response).catch(() => response.destroy());
  };
}

function describe({ method = 'GET', url = '/', headers }: IncomingMessage): SimulatorCall {
  // Not through URL, which would resolve dot segments and so change what was signed.
  const [path = ''] = url.split('?', 1);
  return {
    method,
    path,
    query: new URLSearchParams(url.slice(path.length)),
    status: 0,
    user: undefined,
    body: '',
    contentType: headers['content-type'],
    aborted: false,
  };
}

async function readText(request: IncomingMessage): Promise<string> {
  if (!request.headers['content-length'] && !request.headers['transfer-encoding']) return '';
  return (await buffer(request)).toString();
}

function compress(reply: EncodedReply): EncodedReply {
  if (reply.pieces.length === 0) return reply;
  return {
    status: reply.status,
    headers: { ...reply.headers, 'content-encoding': 'gzip' },
    pieces: [gzipSync(Buffer.concat(reply.pieces), { level: 1 })],
  };
}

function send(response: ServerResponse, { status, headers, pieces }: EncodedReply): void {
  const length = pieces.reduce((total, piece) => total + piece.length, 0);
  response.writeHead(status, status === 204 ? headers : { ...headers, 'content-length': length });
  if (length <= MAX_JOINED_BYTES) {
    response.end(pieces.length === 1 ? pieces[0] : Buffer.concat(pieces, length));
    return;
  }
  response.cork();
  for (const piece of pieces) response.write(piece);
  response.end();
}

function sendAndReset(response: ServerResponse, { status, headers, pieces }: EncodedReply): void {
  const sent = Buffer.concat(pieces);
  response.writeHead(status, { ...headers, 'content-length': sent.length * 2 });
  response.write(sent, () => {
    setTimeout(() => {
      const { socket } = response;
      if (socket instanceof TLSSocket) socket.destroy();
      else if (socket && !socket.destroyed) socket.resetAndDestroy();
    }, RESET_DELAY_MS);
  });
}
