import ipaddr from 'ipaddr.js';

/** Some proxies add the client's port. */
const withoutPort = (hop: string) => hop.replace(/^\[(.*)](:\d+)?$|^([\d.]+):\d+$/, '$1$3');

/** Finds a request's client, behind the proxies that GATEWAY_TRUSTED_PROXIES lists. */
export class Proxies {
  readonly #subnets: ReturnType<typeof ipaddr.parseCIDR>[];

  constructor(trusted: readonly string[]) {
    this.#subnets = trusted.map((entry) => {
      if (entry.includes('/')) return ipaddr.parseCIDR(entry);
      const address = ipaddr.process(entry);
      return [address, address.toByteArray().length * 8];
    });
  }

  /** Its address, and the host and port that it asked for. */
  clientOf(peer: string, headers: Headers): { address: string; host: string } {
    const host = headers.get('host') ?? '';
    if (!this.#trusts(peer)) return { address: peer, host: host.toLowerCase() };
    // Each proxy appends its own peer, so entries before the last untrusted address may be forged.
    const hops = headers.get('x-forwarded-for')?.split(',') ?? [];
    let address = peer;
    let proxies = 0;
    while (hops.length > 0 && this.#trusts(address)) {
      const hop = withoutPort(hops.pop()?.trim() ?? '');
      address = ipaddr.isValid(hop) ? ipaddr.process(hop).toString() : 'unknown';
      proxies += 1;
    }
    // Each may append a host too, so what comes before the outermost proxy's is the client's own.
    const hosts = headers.get('x-forwarded-host')?.split(',') ?? [];
    const forwardedHost = hosts.slice(-Math.max(proxies, 1))[0]?.trim();
    return { address, host: (forwardedHost || host).toLowerCase() };
  }

  #trusts(text: string): boolean {
    if (this.#subnets.length === 0 || !ipaddr.isValid(text)) return false;
    const address = ipaddr.process(text);
    return this.#subnets.some(
      ([network, bits]) => network.kind() === address.kind() && address.match(network, bits),
    );
  }
}
