import { Pool } from 'undici';

export interface GraphqlResult {
  data?: unknown;
  errors?: { message: string; path?: (string | number)[]; extensions?: { code?: string } }[];
}

export type Operation = string | { query: string; variables?: object | undefined };

/** The harness's client for a GraphQL server. */
export class Endpoint {
  readonly #pool: Pool;

  constructor(origin: string) {
    this.#pool = new Pool(origin, { headersTimeout: 150_000, bodyTimeout: 150_000 });
  }

  /** Resolves with the head of the answer, and leaves its body unread. */
  async open(path: string, operation: Operation, authorization?: string, accept?: string) {
    const response = await this.#pool.request({
      method: 'POST',
      path,
      headers: { 'content-type': 'application/json', authorization, accept },
      body: JSON.stringify(typeof operation === 'string' ? { query: operation } : operation),
    });
    // A server may drop a client that does not read. One that does read still gets the error.
    response.body.on('error', () => {});
    return response;
  }

  async post(path: string, operation: Operation, authorization?: string) {
    const { statusCode, body } = await this.open(path, operation, authorization);
    return { status: statusCode, body: Buffer.from(await body.arrayBuffer()) };
  }

  /** Refuses a failure, which would be quick, without the cost of parsing on the shared cores. */
  async succeed(path: string, operation: Operation, authorization?: string): Promise<Buffer> {
    const { status, body } = await this.post(path, operation, authorization);
    if (status === 200 && !body.includes('"errors":')) return body;
    const from = Math.max(0, body.indexOf('"errors":'));
    const asked = JSON.stringify(operation).slice(0, 300);
    throw new Error(`${asked} got ${status}: ${body.toString('utf8', from, from + 500)}`);
  }

  async data<Data>(operation: Operation, authorization?: string): Promise<Data> {
    return JSON.parse(String(await this.succeed('/graphql', operation, authorization))).data;
  }
}
