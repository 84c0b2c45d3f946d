import { once } from 'node:events';
import { createServer } from 'node:http';
import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { print } from 'graphql';
import { expect, onTestFinished } from 'vitest';

/** Serves on a free loopback port until the test ends. */
export async function serve(listener, onUpgrade?) {
  const server = createServer(listener);
  if (onUpgrade) server.on('upgrade', onUpgrade);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

export const bearer = (token) => ({ authorization: `Bearer ${token}` });
export const basic = ({ username, password }) => ({
  authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`,
});

async function* serverSentEvents(body) {
  let pending = '';
  for await (const text of body.pipeThrough(new TextDecoderStream())) {
    const blocks = (pending + text).split('\n\n');
    pending = blocks.pop();
    for (const block of blocks) {
      const data = /^data: (.+)$/m.exec(block);
      if (data) yield JSON.parse(data[1]);
    }
  }
}

/** Talks to a gateway as any client would. `as` makes one with other headers. */
export function clientOf(url, headers = {}) {
  const post = (path, body, init = {}) =>
    fetch(url + path, {
      ...init,
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers, ...init.headers },
      body: JSON.stringify(body),
    });
  const params = (document, variables) => ({
    query: typeof document === 'string' ? document : print(document),
    variables,
  });

  async function query(document, variables?, init?) {
    const response = await post('/graphql', params(document, variables), init);
    const text = await response.text();
    const { data, errors, extensions } = JSON.parse(text);
    const codes = [...new Set(errors?.map((error) => error.extensions.code))];
    return {
      status: response.status,
      headers: response.headers,
      text,
      data,
      errors,
      codes,
      calls: extensions.asm.calls,
    };
  }

  /** The data of an answer that must have no errors. A generated document types it. */
  async function data<Result, Variables>(
    document: string | TypedDocumentNode<Result, Variables>,
    variables?: Variables,
  ): Promise<Result> {
    const answer = await query(document, variables);
    expect(answer.errors).toBeUndefined();
    return answer.data;
  }

  /** Runs a mutation by its name, and returns its payload. */
  async function mutate(name, input, selection = '') {
    const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
    const call = input ? `($input: ${type}!) { ${name}(input: $input)` : `{ ${name}`;
    return (
      await data(`mutation ${call} { ${selection} errors { code message path } } }`, { input })
    )[name];
  }

  async function subscribe(document, variables?) {
    const controller = new AbortController();
    onTestFinished(() => controller.abort());
    const response = await post('/graphql', params(document, variables), {
      headers: { accept: 'text/event-stream' },
      signal: controller.signal,
    });
    const events = serverSentEvents(response.body);
    const rest = async () => {
      const all = [];
      for await (const event of events) all.push(event);
      return all;
    };
    return { next: async () => (await events.next()).value, rest, leave: () => controller.abort() };
  }

  return { url, post, query, data, mutate, subscribe, as: (others) => clientOf(url, others) };
}
