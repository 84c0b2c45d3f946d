import type { Account } from 'asm-gateway/simulator';

export const CLIENTS = 8;

const administrator = (username: string): Account => ({
  username,
  password: `password-of-${username}`,
  role: 'Administrator',
});

export const SERVICE_ACCOUNT = administrator('admin');

/** The gateway shares identical calls within one ASM user, so clients that must not share differ. */
export const clientAccount = (client: number) => administrator(`client${client}`);

export const ACCOUNTS = [
  SERVICE_ACCOUNT,
  ...Array.from({ length: CLIENTS }, (_, client) => clientAccount(client)),
];
