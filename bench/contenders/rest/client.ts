import { createHmac } from 'node:crypto';
import { Pool } from 'undici';
import { SERVICE_ACCOUNT } from '../../simulator/accounts.js';

/** The gateway's default for ASM_MAX_CONCURRENCY. */
export const CALLS_IN_FLIGHT = 8;
export const EVERYTHING = 2 ** 31 - 1;
export const API = '/Api/V1';

const AGENT = 'asm-bench';

interface Key {
  apiKey: string;
  apiSecret: string;
}

/** Signs and sends, and no more. It shares no code with the gateway, so it can vouch for answers. */
export class RestClient {
  private constructor(
    private readonly pool: Pool,
    private readonly key: Key,
  ) {}

  static async logIn(url: string): Promise<RestClient> {
    const pool = new Pool(url, { connections: CALLS_IN_FLIGHT });
    const { username, password } = SERVICE_ACCOUNT;
    const { statusCode, body } = await pool.request({
      method: 'POST',
      path: `${API}/Authenticate`,
      headers: { accept: 'application/json', 'content-type': 'application/json' },
      body: JSON.stringify({ userName: username, domain: 'ASMLOCAL', password }),
    });
    if (statusCode !== 200) throw new Error(`The login got ${statusCode}.`);
    return new RestClient(pool, (await body.json()) as Key);
  }

  async get<Value>(target: string): Promise<Value> {
    return (await (await this.#send(API + target)).json()) as Value;
  }

  /** Receives a reply without looking at it. */
  async drain(fullTarget: string): Promise<void> {
    for await (const _ of await this.#send(fullTarget));
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  async #send(target: string) {
    const { apiKey, apiSecret } = this.key;
    const [path] = target.split('?', 1);
    const timestamp = String(Math.floor(Date.now() / 1000));
    const { statusCode, body } = await this.pool.request({
      method: 'GET',
      path: target,
      headers: {
        accept: 'application/json',
        'user-agent': AGENT,
        'x-dell-auth-key': apiKey,
        'x-dell-auth-timestamp': timestamp,
        'x-dell-auth-signature': createHmac('sha256', apiSecret)
          .update(`${apiKey}:GET:${path}:${AGENT}:${timestamp}`)
          .digest('base64'),
      },
    });
    if (statusCode !== 200) throw new Error(`${path} got ${statusCode}: ${await body.text()}`);
    return body;
  }
}
