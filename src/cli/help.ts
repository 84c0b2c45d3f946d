import type { Command } from 'commander';

/** The first that fits an option gives its heading. A command's own options fit none, and come first. */
const GROUPS: [RegExp, string][] = [
  [/^(seed|devices|chassis|deployments|rowSize)$/, 'The simulated estate'],
  [/^asm(TimeoutMs|Retries|Max|Poll)/, 'Calls to ASM'],
  [/^asm/, 'Reaching ASM'],
  [/^(host|port|tls|drainMs|trustedProxies)/, 'Listening'],
  [/^(config|readTokens|writeTokens|session|oidc|allowedHosts|cors|persisted)/, 'Access'],
  [/^redis/, 'Replicas'],
  [/^(cache|mirror|compile)/, 'Speed'],
  [/^history/, 'History'],
  [/^logLevel/, 'Logging'],
  [/^(max|deadline)/, 'Limits'],
];

const VALUES: [RegExp, string][] = [
  [/Ms$/, 'ms'],
  [/Seconds$/, 'seconds'],
  [/Bytes$/, 'bytes'],
  [/(File|Profile|Operations|^config)$/, 'file'],
  [/(Url|Issuer)$/, 'url'],
  [/^host$/, 'address'],
  [/^port$/, 'port'],
  [/Proxies$/, 'subnets'],
  [/Preload$/, 'types'],
  [/^compile$/, 'when'],
];

/** What to call a setting's value in its flag. */
export function valueName(setting: string, fallback: unknown): string {
  if (typeof fallback === 'boolean') return '[true|false]';
  const [, known] = VALUES.find(([pattern]) => pattern.test(setting)) ?? [];
  const lastWord = setting.replace(/.*(?=[A-Z])/, '').toLowerCase();
  return `<${known ?? (typeof fallback === 'number' ? 'count' : lastWord)}>`;
}

/** The heading of an option or a setting, in `--help` and in the manual. */
export const headingOf = (name: string) => GROUPS.find(([pattern]) => pattern.test(name))?.[1];

export function withGroupedOptions(command: Command): Command {
  for (const option of command.options) {
    const heading = headingOf(option.attributeName());
    if (heading) option.helpGroup(`${heading}:`);
  }
  return command;
}
