/** Text inside every secret that the simulator makes up. Search a client's output for it. */
export const SECRET_MARKER: string = 'planted-secret-7c41';

export const secret = (purpose: string): string => `${purpose}-${SECRET_MARKER}`;

export const urlWithPassword = (scheme: string, hostAndPath: string): string =>
  `${scheme}://service:${secret('url')}@${hostAndPath}`;
