import { createHash } from 'node:crypto';
import { Appliance } from '../appliance.js';
import { type ApiCall, decodeSegments, type Route } from '../http/router.js';
import { type Collection, DEVICES, idOf } from '../lists/collections.js';
import { DEFAULT_LIMIT, integerParameter, pageOf } from '../lists/page.js';
import { Refusal } from '../refusal.js';
import { findRow } from '../routes/store.js';
import type { Row } from '../rows.js';
import { type EncodedReply, listReply, type Reply, valueReply } from '../wire/reply.js';
import type { Format } from '../wire/request-body.js';
import { COLLECTIONS, SETTINGS } from './estate.js';
import type { RecordedReply, Recording } from './read.js';
import { DERIVED_LISTS, FURTHER_NEEDS, INVENTIONS, PICKS_ROWS } from './sources.js';

const SENT_HEADERS = ['content-type', 'retry-after', 'x-dell-collection-total-count'];
/** Any other failure of a list that was then read was a passing one. */
const REFUSES_FORM = [400, 406, 415];

/** A call, and the route of the simulator that it matches. */
export interface Question {
  call: ApiCall;
  /** Below /Api/V1. */
  path: string;
  format: Format;
  route: Route & { pathValues: string[] };
}

type Answer = Reply | EncodedReply;

const isFailure = ({ status }: RecordedReply) => status >= 300;
const topOf = (path: string) => path.split('/', 2).join('/');
const sorted = (query: URLSearchParams) => [...query].map(String).sort().join('&');
const digest = (value: unknown) =>
  createHash('sha256')
    .update(JSON.stringify([value]))
    .digest('hex');

const signatureOf = ({ method, segments }: Route) =>
  `${method} /${segments.join('/').replace(/{\w+}/g, '{}')}`;

const notRecorded = (what: string, why = '') =>
  new Refusal(501, `The recording does not hold ${what}. ${why}`.trim(), 'NOT_RECORDED');

/** Clients differ in what they percent-encode. */
function plain(path: string): string {
  try {
    return `/${decodeSegments(path).join('/')}`;
  } catch {
    return path;
  }
}

function encoded({ status, headers, body }: RecordedReply): EncodedReply {
  const sent = Object.entries(headers).filter(([name]) => SENT_HEADERS.includes(name));
  // The body is UTF-8 now, whatever it was.
  const inUtf8 = sent.map(([name, value]) => [name, value.replace(/charset=.*/i, 'charset=UTF-8')]);
  return { status, headers: Object.fromEntries(inUtf8), pieces: [Buffer.from(body)] };
}

/** Stands before the simulator's operations, so that each answer comes from a recording or says that it cannot. */
export class Replay {
  readonly #replies = new Map<string, RecordedReply[]>();
  /** Digests of the rows and settings that have a reply of their own, by its path. */
  readonly #asRecorded = new Map<string, string>();
  /** The recorded rows, by the path of their list and their id. */
  readonly #rows = new Map<string, Row>();
  /** Each has the rows of one derived list as its devices, to filter and page them. */
  readonly #derived = new Map<string, Appliance>();
  #hasWrites = false;

  constructor(
    private readonly recording: Recording,
    private readonly appliance: Appliance,
  ) {
    const { estate, behaviour, accounts, mint } = appliance;
    for (const [path, { rows }] of recording.lists) {
      const collection = COLLECTIONS.get(path);
      if (DERIVED_LISTS.has(path))
        this.#derived.set(
          path,
          new Appliance({ ...estate, devices: rows }, behaviour, accounts, mint),
        );
      for (const row of collection ? rows : []) {
        appliance.recordedRows.add(row);
        if (collection) this.#rows.set(`${path}/${idOf(collection, row)}`, row);
      }
    }
    for (const reply of recording.replies) {
      const path = plain(reply.path);
      this.#replies.set(path, [...(this.#replies.get(path) ?? []), reply]);
      const setting = SETTINGS.get(path);
      const subject = setting ? estate.settings[setting] : this.#rows.get(path);
      if (subject) this.#asRecorded.set(path, digest(subject));
    }
  }

  /** Undefined leaves the call to the simulator's own operation. */
  answer(asked: Question): Answer | undefined {
    const question = { ...asked, path: plain(asked.path) };
    if (question.route.method !== 'GET') return this.#write(question);
    const { path, route } = question;
    const derived = [...DERIVED_LISTS.keys()].find((list) => `${path}/`.startsWith(`${list}/`));
    if (derived) return this.#derivedRows(question, derived);
    if (SETTINGS.has(topOf(path))) return this.#setting(question);
    if (!PICKS_ROWS.test(signatureOf(route))) return this.#belowRow(question);
    const list = this.recording.lists.get(topOf(path));
    if (!list) return this.#recordedOnly(question, topOf(path));
    return route.pathValues.length > 0
      ? this.#item(question, list.isSample)
      : this.#page(question, list.isSample);
  }

  /** A recorded page has the appliance's own abridgement and XML, and holds until the first write. */
  #page(question: Question, isSample: boolean): Answer | undefined {
    const reply = this.#exactReply(question);
    const holds =
      reply &&
      (isFailure(reply) ? REFUSES_FORM.includes(reply.status) : !(isSample || this.#hasWrites));
    if (holds) return encoded(reply);
    return isSample ? this.#pastTheBreak(question) : undefined;
  }

  /** A list that broke off while it was recorded does so again, and does not pass for a shorter one. */
  #pastTheBreak({ call, path }: Question): Answer | undefined {
    const list = topOf(path);
    const collection = COLLECTIONS.get(list);
    if (!collection || !this.recording.lacks.some((lack) => lack.path === list)) return undefined;
    const { rows } = pageOf(call, collection);
    if (path === list && rows.length === integerParameter(call.query, 'limit', DEFAULT_LIMIT))
      return undefined;
    const failure = this.#repliesAt(list).findLast(isFailure);
    if (!failure) throw this.#lacking(`all of ${list}`, list);
    return encoded(failure);
  }

  #item(question: Question, isSample: boolean): Answer | undefined {
    const { call, path, route } = question;
    const reply = this.#exactReply(question);
    const collection = COLLECTIONS.get(topOf(path));
    const isById = collection && route.segments.length === 2;
    const row = isById ? findRow(call, collection, route.pathValues[0] ?? '') : undefined;
    const holds = this.#rows.has(path)
      ? this.#asRecorded.get(path) === digest(row)
      : isById || !this.#hasWrites;
    if (reply && holds) return encoded(reply);
    if (isSample && isById && !row && !this.#rows.has(path))
      throw notRecorded(path, `It has only a sample of ${topOf(path)}.`);
    return undefined;
  }

  #setting(question: Question): Answer | undefined {
    const name = SETTINGS.get(question.path);
    const value = name && this.appliance.estate.settings[name];
    const before = this.#asRecorded.get(question.path);
    return before && before !== digest(value) ? undefined : this.#recordedOnly(question);
  }

  #derivedRows(question: Question, list: string): Answer {
    const { call, path, route } = question;
    const appliance = this.#derived.get(list);
    if (!appliance) return this.#recordedOnly(question, list);
    const collection: Collection = { ...DEVICES, ...DERIVED_LISTS.get(list) };
    const isRemoved = ({ refId }: Row) =>
      this.#rows.has(`/ManagedDevice/${refId}`) && !findRow(call, DEVICES, String(refId));
    const [id] = route.pathValues;
    if (id === undefined) {
      const keep = this.#hasWrites ? (row: Row) => !isRemoved(row) : undefined;
      const { rows, headers } = pageOf({ ...call, appliance }, collection, keep);
      return { ...listReply(collection.name, rows), headers };
    }
    const row = findRow({ ...call, appliance }, collection, id);
    const isWhole = !this.recording.lists.get(list)?.isSample;
    if (isRemoved({ refId: id }) || (!row && isWhole && !findRow(call, DEVICES, id)))
      throw new Refusal(404, `There is no ${collection.name} with that id.`);
    return row && !this.#replies.has(path)
      ? valueReply(collection.name, row)
      : this.#recordedOnly(question);
  }

  /** Logs, reports and the like. The simulator answers only for what a rehearsal has itself done. */
  #belowRow(question: Question): Answer | undefined {
    const { call, path, route } = question;
    const [id = ''] = route.pathValues;
    const collection = COLLECTIONS.get(topOf(path));
    const row = collection && findRow(call, collection, id);
    const { clearedSensorLogs, jobHistory } = this.appliance;
    const isRemoved = !row && this.#rows.has(`${topOf(path)}/${id}`);
    const isRehearsed =
      (path.endsWith('/sensorlog') && clearedSensorLogs.has(id)) ||
      (path.startsWith('/JobHistory/') && jobHistory.has(id)) ||
      (path.startsWith('/Deployment/asmdeployerogs/') &&
        Array.isArray(row?.jobDetails) &&
        (this.#hasWrites || !this.#replies.has(path)));
    return isRemoved || isRehearsed ? undefined : this.#recordedOnly(question);
  }

  #write({ route, path }: Question): Answer | undefined {
    const signature = signatureOf(route);
    const [, invention] = INVENTIONS.find(([pattern]) => pattern.test(signature)) ?? [];
    if (invention) throw notRecorded(invention, 'A replay makes nothing up.');
    const further = FURTHER_NEEDS.flatMap(([pattern, paths]) =>
      pattern.test(signature) ? paths : [],
    );
    const missing = [topOf(path), ...further].find((needed) =>
      COLLECTIONS.has(needed)
        ? !this.recording.lists.has(needed)
        : this.#repliesAt(needed).every(isFailure),
    );
    if (missing) throw this.#lacking(missing);
    this.#hasWrites ||= route.writes;
    return undefined;
  }

  /** `list` is the one that would have held the answer. */
  #recordedOnly(question: Question, list?: string): EncodedReply {
    const { path, format } = question;
    const replies = this.#repliesAt(path);
    // Another page of a list would be a wrong answer. Another format of the same thing is not.
    const usable = path === list || path === `${list}/count` ? replies.filter(isFailure) : replies;
    const reply =
      this.#exactReply(question) ??
      usable.findLast(({ accept }) => accept === format) ??
      usable.at(-1) ??
      // What is forbidden or absent as a whole is so in each part.
      this.#repliesAt(list ?? '').find(({ status }) => status === 403 || status === 404);
    if (!reply)
      throw this.#lacking(list ?? path, list ?? signatureOf(question.route).slice('GET '.length));
    return encoded(reply);
  }

  #repliesAt(path: string): RecordedReply[] {
    return this.#replies.get(path) ?? [];
  }

  #exactReply({ call, path, format }: Question): RecordedReply | undefined {
    return this.#repliesAt(path).findLast(
      ({ accept, query }) => accept === format && sorted(query) === sorted(call.query),
    );
  }

  /** The manifest may give the reason under the `kind` of path, which has no ids. */
  #lacking(what: string, kind = what): Refusal {
    const lack = this.recording.lacks.find(({ path }) =>
      [what, kind].includes(path.replace(/{\w+}/g, '{}')),
    );
    return notRecorded(what, lack?.reason);
  }
}
