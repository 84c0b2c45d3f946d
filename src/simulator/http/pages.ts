import { STATUS_CODES } from 'node:http';
import type { EncodedReply } from '../wire/reply.js';

function htmlPage(status: number, title: string, content: string): EncodedReply {
  const page = `<!DOCTYPE html><html><head><title>${title}</title></head><body>${content}</body></html>`;
  return { status, headers: { 'content-type': 'text/html' }, pieces: [Buffer.from(page)] };
}

/** What a web server in front of the API would say. */
export function errorPage(status: number): EncodedReply {
  const title = `${status} ${STATUS_CODES[status] ?? 'Error'}`;
  return htmlPage(status, title, `<h1>${title}</h1>`);
}

export const loginPage = (): EncodedReply =>
  htmlPage(200, 'Log in', '<form method="post"><input name="user"><button>Log in</button></form>');
