import type { HttpReply } from '../asm/http/transport.js';
import { fitsInPath } from '../asm/paths.js';
import type { Call } from '../asm/session.js';
import { decodeText } from '../asm/wire/document.js';
import type { Format, Row } from '../asm/wire/value.js';
import { GatewayError } from '../base/errors.js';
import { lineOf } from './exact.js';
import type { Folder } from './folder.js';
import type { Scrubber } from './scrub/index.js';

const FORMAT = 1;
/** An id that no row should have. It has the form of both kinds, numbers and text. */
export const ABSENT_ID = '987654321';
/** Other headers can hold cookies, tokens and host names. */
const HEADERS = ['content-type', 'content-encoding', 'x-dell-collection-total-count'];
const KEYS = `format complete recordedAt gatewayVersion product release limitedTo types sample lists files
  lacks path file rows isSample reason status query accept headers bytes body offset limit full application
  json section level finding remedy note warning failure`;
const MAX_REPLY_BYTES = 8 * 1024 * 1024;
/** Parts of a path that could be ids, but are not. */
const PATH_WORDS = new Set(['all', 'status', 'asmdeployerogs', 'compliancereport']);

export interface Exchange {
  call: Call;
  accept: Format;
  reply: HttpReply;
  ms: number;
}

export interface RecordedList {
  path: string;
  file: string;
  rows: number;
  sha256: string;
  isSample: boolean;
  format: Format;
}

export interface Lack {
  path: string;
  reason: string;
  status?: number;
}

function mapIds(path: string, replace: (id: string) => string): string {
  const isId = (part: string) => fitsInPath(part) && !PATH_WORDS.has(part);
  return path
    .split('/')
    .map((part, index) => (index > 1 && isId(decodeURIComponent(part)) ? replace(part) : part))
    .join('/');
}

export const withoutIds = (path: string) => mapIds(path, () => '{id}');

export const fileOf = (path: string) => `lists/${path.slice(1).replaceAll('/', '-')}.ndjson`;

/** The one way into a recording: what the appliance sent is scrubbed here. */
export class Recording {
  readonly lists: RecordedList[] = [];
  readonly lacks: Lack[] = [];
  /** What the manifest says besides its contents. */
  about: object = {};
  /** Text of our own, in which a word that is also someone's name is no leak. */
  readonly ownText = new Set([KEYS, ...HEADERS, ...PATH_WORDS]);
  readonly #kept = new Set<string>();

  constructor(
    readonly folder: Folder,
    private readonly scrubber: Scrubber,
  ) {}

  /** Until `ended`, it vouches only for the lists that are finished: other files still grow. */
  writeManifest(state: 'running' | 'ended' | 'complete'): void {
    const { about, lists, lacks, folder } = this;
    const finished = Object.fromEntries(lists.map(({ file, sha256 }) => [file, sha256]));
    const files = state === 'running' ? finished : folder.digests();
    const complete = state === 'complete';
    folder.writeManifest({ format: FORMAT, complete, ...about, lists, files, lacks });
  }

  addRows(path: string, rows: Row[]): void {
    const lines = rows.map((row) => lineOf(this.scrubber.row(path, row)));
    this.folder.append(fileOf(path), lines.join(''));
  }

  /** `secrets` are those of the login, which an error may echo. */
  addReply({ call, accept, reply, ms }: Exchange, secrets: readonly string[]): void {
    const { path, query = [] } = call;
    const { status, headers, body } = reply;
    const key = JSON.stringify([path, query, accept, status]);
    if (this.#kept.size === this.#kept.add(key).size) return;
    if (body.length > MAX_REPLY_BYTES) {
      this.lack(path, 'A reply was too large to keep.');
      return;
    }
    const type = headers['content-type'] ?? '';
    let text = decodeText(body, type);
    if (status >= 300) for (const secret of secrets) text = text.replaceAll(secret, '');
    // The body comes first, since it shows what the ids in the path are.
    const scrubbed = this.scrubber.body(path, type, text);
    const line = {
      path: mapIds(path, (id) => this.#idInPath(id)),
      // Only the recorder's own parameters come here, and none holds a value of the estate.
      query,
      accept,
      status,
      headers: Object.fromEntries(HEADERS.map((name) => [name, headers[name]])),
      ms,
      bytes: body.length,
      body: scrubbed,
    };
    this.folder.append('replies.ndjson', lineOf(line));
  }

  #idInPath(id: string): string {
    return id === ABSENT_ID ? id : encodeURIComponent(this.scrubber.path(decodeURIComponent(id)));
  }

  addTiming(path: string, status: number | null, ms: number, bytes: number): void {
    this.ownText.add(withoutIds(path));
    this.folder.append('timings.ndjson', lineOf({ path: withoutIds(path), status, ms, bytes }));
  }

  /** A failure is told by its code and status, since ASM's own words are free text. */
  lack(where: string, cause: string | GatewayError): void {
    const path = withoutIds(where);
    const status = cause instanceof GatewayError ? cause.details.asm?.status : undefined;
    const reason =
      typeof cause === 'string'
        ? cause
        : status
          ? `The appliance answered HTTP ${status} (${cause.code}).`
          : this.scrubber.text(cause.message);
    this.ownText.add(path);
    if (status || typeof cause === 'string') this.ownText.add(reason);
    if (!this.lacks.some((lack) => lack.path === path && lack.reason === reason))
      this.lacks.push({ path, reason, ...(status ? { status } : {}) });
  }
}
