import { Webhook } from 'standardwebhooks';
import { expect } from 'vitest';
import { serve } from '../support/http.js';
import { eventually } from '../support/mirror.js';

export const secretOf = (letter) => `whsec_${Buffer.alloc(32, letter).toString('base64')}`;
export const SECRET = secretOf('a');

/** A receiver on loopback. Set `answer` to a status, or to a function that writes the reply. */
export async function receiver(answer: unknown = 204) {
  const self = {
    answer,
    url: '',
    requests: [],
    hook: (more = {}) => ({
      name: 'hook',
      url: self.url,
      secret: SECRET,
      retrySeconds: [0.02],
      ...more,
    }),
    /** The events that it took, verified as a receiver would. */
    taken: (secret = SECRET) =>
      self.requests
        .filter(({ status }) => status < 300)
        .map(({ body, headers }) => new Webhook(secret).verify(body, headers)),
    async takes(count) {
      await eventually(() => expect(self.taken().length).toBeGreaterThanOrEqual(count));
      return self.taken();
    },
    isTried: (count) =>
      eventually(() => expect(self.requests.length).toBeGreaterThanOrEqual(count)),
  };
  self.url = await serve(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const { answer } = self;
    const status = typeof answer === 'number' ? answer : undefined;
    self.requests.push({
      body,
      headers: request.headers,
      path: request.url,
      status,
      at: Date.now(),
    });
    if (typeof answer === 'function') answer(response);
    else response.writeHead(status).end();
  });
  return self;
}
