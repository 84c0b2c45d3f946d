import { MASK } from './assignments.js';

const HOST = /^(?:\[[\da-f:.]+\]|[\p{L}\p{N}_.-]*)(?::\d*)?$/iu;

const authorityOf = (rest: string) => rest.split(/[/?#]/, 1)[0] ?? '';

/** What follows `://`, without its login. People do not encode the `/`, `?` and `@` in their passwords. */
function withoutLogin(rest: string): string {
  const authority = authorityOf(rest);
  if (HOST.test(authority) || !/[:@]/.test(authority)) return rest;
  const pieces = rest.split('@');
  const hostAt = pieces.findIndex(
    (piece, index) => index > 0 && (/[/?#]/.test(piece) || index === pieces.length - 1),
  );
  if (hostAt === -1) return rest;
  const [login, address] = [pieces.slice(0, hostAt).join('@'), pieces.slice(hostAt).join('@')];
  // In `me:p@ss/word@files`, nothing tells which is the host, so neither is shown as one.
  if (login.includes(':') && /^[^./?#]*[/?#].*@/s.test(address)) return MASK;
  return /[/?#]/.test(login) ? `${MASK}@${address}` : address;
}

/** Removes the logins from the URLs in a text, and changes no host. */
export const removeLogins = (text: string) =>
  text.includes('@') ? text.replace(/(?<=:(?:\\?\/){2})(?:(?!:\/\/)[^\s"])+/g, withoutLogin) : text;

/** The same for text that is one address as a whole, which may be a share path or have spaces in its login. */
export function removeLogin(address: string): string {
  const [, scheme, rest = ''] = /^(\s*[a-z][\w+.-]*:\/\/)?(.*)$/is.exec(address) ?? [];
  if (scheme) return scheme + withoutLogin(rest);
  const [, slashes = '', login, path] = /^([/\\]{2})?(.*)@(.*)$/s.exec(address) ?? [];
  const isLogin = login !== undefined && (!/[/\\]/.test(login) || /:(?![/\\])/.test(login));
  return isLogin ? slashes + path : address;
}
