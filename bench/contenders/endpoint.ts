import { Pool } from 'undici';

export interface GraphqlResult {
  data?: unknown;
  errors?: { message: string; path?: (string | number)[]; extensions?: { code?: string } }[];
}

/** The harness's client for a GraphQL server. */
export class Endpoint {
  readonly #pool: Pool;

  constructor(origin: string) {
    this.#pool = new Pool(origin, { headersTimeout: 150_000, bodyTimeout: 150_000 });
  }

  async post(path: string, query: string, authorization?: string) {
    const { statusCode, body } = await this.#pool.request({
      method: 'POST',
      path,
      headers: { 'content-type': 'application/json', authorization },
      body: JSON.stringify({ query }),
    });
    return { status: statusCode, body: Buffer.from(await body.arrayBuffer()) };
  }

  /** Refuses a failure, which would be quick, without the cost of parsing on the shared cores. */
  async succeed(path: string, query: string, authorization?: string): Promise<Buffer> {
    const { status, body } = await this.post(path, query, authorization);
    if (status === 200 && !body.includes('"errors":')) return body;
    const from = Math.max(0, body.indexOf('"errors":'));
    throw new Error(`${query} got ${status}: ${body.toString('utf8', from, from + 500)}`);
  }

  async data<Data>(query: string, authorization?: string): Promise<Data> {
    return JSON.parse(String(await this.succeed('/graphql', query, authorization))).data;
  }
}
