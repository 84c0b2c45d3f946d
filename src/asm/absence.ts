import { badResponse, GatewayError } from '../base/errors.js';
import { asmDetails, statusError } from './http/status-errors.js';
import type { HttpReply, Method } from './http/transport.js';
import type { Resource } from './model/resource.js';
import { fitsInPath, type QueryParameters } from './paths.js';
import type { Product } from './product.js';
import { devices } from './resources/device.js';
import { ENTITIES } from './resources/index.js';

// A web server with nothing behind it also answers 404, or with no body. Such a reply says that
// something is not there only once another call has shown that ASM itself is answering.

export interface Question {
  method: Method;
  /** Below `/Api/V1`. Put ids in with `pathTo`. */
  path: string;
  query?: QueryParameters;
}

/** Nothing is served at a path. It has no status in its details, which would read as "no such item". */
export class MissingPath extends GatewayError {
  constructor({ method, path }: Question) {
    super(
      'ASM_ERROR',
      `The server at ASM_URL has nothing at ${method} ${collectionOf(path)}. ASM may be starting, or a web server may be answering in its place.`,
    );
  }
}

/** Whether an error reply holds a message or a code in ASM's form, as no web server's does. */
export function isInAsmsWords(reply: HttpReply): boolean {
  const { message, code } = asmDetails(reply, []);
  return message !== undefined || code !== undefined;
}

const isBlank = ({ status, body }: HttpReply) =>
  status < 300 && body.length < 64 && body.toString().trim() === '';

const isPage = ({ headers, body }: HttpReply) =>
  body.length > 0 && (!/json|xml/i.test(headers['content-type'] ?? '') || body.includes('<html'));

const unconfirmed = ({ path }: Question) =>
  badResponse(
    `ASM sent no body for ${collectionOf(path)}, and nothing confirms that there is nothing there.`,
  );

const resourceAt = (path: string) => ENTITIES.find((resource) => resource.path === path);
const collectionOf = (path: string) => path.split('/', 2).join('/');

/** The smallest read of a collection or setting. */
export const probeOf = (path: string): Question => ({
  method: 'GET',
  path,
  query: resourceAt(path)?.paged ? [['limit', '1']] : [],
});

const isNarrowed = ({ query = [] }: Question) =>
  query.some(([name, value]) => name === 'filter' || (name === 'offset' && value !== '0'));

/** The list at a path, the one of which it names an item, and the one that it lies below. */
function locate(path: string) {
  const cut = path.lastIndexOf('/');
  const namesItem = fitsInPath(decodeURIComponent(path.slice(cut + 1)));
  return {
    list: resourceAt(path),
    item: namesItem ? resourceAt(path.slice(0, cut)) : undefined,
    above: cut > 0 ? resourceAt(collectionOf(path)) : undefined,
  };
}

/** Checks the replies that say "there is nothing". `ask` makes a call and gives any reply. */
export class Absence {
  constructor(
    private readonly product: Product,
    private readonly ask: (question: Question) => Promise<HttpReply>,
  ) {}

  /** The reply to go by, whose 404 or empty body can be believed. Throws if it cannot. */
  async confirm(question: Question, reply: HttpReply): Promise<HttpReply> {
    const { method, path } = question;
    // Whoever asks for a count falls back on the list.
    if (path.endsWith('/count')) return reply;
    if (reply.status < 300)
      return method === 'GET' && isBlank(reply) ? this.#confirmBlank(question, reply) : reply;
    if (reply.status === 404) await this.#requireCollection(question, reply);
    const statuses = (method === 'GET' && locate(path).item?.absentStatuses) || [404];
    if (!statuses.includes(reply.status) || isInAsmsWords(reply)) return reply;
    return method === 'GET'
      ? this.#confirmRead(question, reply)
      : this.#confirmWrite(question, reply);
  }

  /** Where a release may lack a whole collection, even ASM's own 404 can mean that. */
  async #requireCollection({ method, path }: Question, reply: HttpReply): Promise<void> {
    const collection = collectionOf(path);
    if (!this.product.mayLack(collection)) return;
    const probe = probeOf(collection);
    const answer = method === 'GET' && path === collection ? reply : await this.ask(probe);
    if (answer.status !== 404) return;
    if (isInAsmsWords(answer) || (await this.#askAgain(probe, devices)).status === 404)
      throw this.product.lacking(collection);
    throw new MissingPath(probe);
  }

  async #confirmRead(question: Question, reply: HttpReply): Promise<HttpReply> {
    const { list, above } = locate(question.path);
    const isTop = question.path.lastIndexOf('/') === 0;
    if ((list || isTop) && (!list?.emptyIs404 || isPage(reply))) throw new MissingPath(question);
    return this.#askAgain(question, above ?? devices);
  }

  /** A write is never repeated, so a read of its object decides. */
  async #confirmWrite(question: Question, reply: HttpReply): Promise<HttpReply> {
    const { item } = locate(question.path);
    const read = item && (await this.#confirmed({ method: 'GET', path: question.path }));
    if (read && item.absentStatuses.includes(read.status)) return reply;
    throw new MissingPath(question);
  }

  async #confirmBlank(question: Question, reply: HttpReply): Promise<HttpReply> {
    const { list, item, above } = locate(question.path);
    if (item && !item.absentIsBlank) throw unconfirmed(question);
    if (!list) return this.#askAgain(question, above ?? devices);
    if (
      list.emptyIsBlank ||
      list.emptyIs404 ||
      reply.headers['x-dell-collection-total-count'] === '0'
    )
      return reply;
    if (isNarrowed(question)) return this.#askAgain(question, list);
    const count = list.hasCount && (await this.ask({ method: 'GET', path: `${list.path}/count` }));
    if (count && count.status < 300 && /^\s*0\s*$|>\s*0\s*</.test(String(count.body))) return reply;
    throw unconfirmed(question);
  }

  /** Asks once more after a list has answered, since ASM may have come back in between. */
  async #askAgain(question: Question, witness: Resource): Promise<HttpReply> {
    const reply = await this.#confirmed(probeOf(witness.path));
    const { status } = reply;
    const answers = status < 300 ? !isPage(reply) : status === 404 && witness.emptyIs404;
    // Passed on, a 400 or 404 of the list would be taken for that of the item.
    if (!answers)
      throw status < 300 || status === 400 || status === 404
        ? new MissingPath(question)
        : statusError(reply, []);
    return this.ask(question);
  }

  async #confirmed(question: Question): Promise<HttpReply> {
    return this.confirm(question, await this.ask(question));
  }
}
