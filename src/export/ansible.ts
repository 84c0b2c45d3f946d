import { badInput } from '../base/errors.js';
import { remember } from '../base/remember.js';
import { type Column, valueAt } from './columns.js';
import type { WholeFormat } from './encoder.js';
import { elementsOf } from './labels.js';
import { byName } from './names.js';
import { splitSubject } from './subject.js';

const GROUP = 'group_';

/** One brace is enough, since a playbook may join two values. A header can set other delimiters. */
const TEMPLATE = /[{}]|#jinja2/;

/** An option of `ssh`, a key that Ansible's JSON reader acts on, or a control character. */
const UNFIT_FOR_HOST = /^-|^__ansible_|\p{Cc}/u;

const quote = (text: string) => JSON.stringify(text.slice(0, 200));

/** An object becomes JSON text, since Ansible gives a meaning to some keys. */
function inert(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(inert);
  if (typeof value === 'object' && value !== null) return inert(JSON.stringify(value));
  if (typeof value === 'string' && TEMPLATE.test(value)) return { __ansible_unsafe: value };
  return value ?? null;
}

/** The alias may be on the column's own field, or on a link above it. */
function groupPrefix({ path }: Column): string | undefined {
  const alias = path.findLast((key) => key.startsWith(GROUP));
  if (alias === undefined || /^[a-z]/i.test(alias.slice(GROUP.length)))
    return alias?.slice(GROUP.length);
  throw badInput(`In the alias \`${alias}\`, a letter must follow \`${GROUP}\`.`);
}

/** A host's name is a key, and a key cannot be marked as text. */
function checkHost(host: string): void {
  if (TEMPLATE.test(host) || UNFIT_FOR_HOST.test(host))
    throw badInput(
      `${quote(host)} is not safe as a host's name in Ansible. Put another column first, such as \`refId\`; this one can be a variable.`,
    );
}

/** The groups of an inventory, each of which stands for one value of one alias. */
class Groups {
  readonly #groups = new Map<string, { origin: string; hosts: Set<string> }>();

  /** Returns roughly the size that this adds. */
  add(host: string, prefix: string, value: string): number {
    const name = `${prefix}_${value.toLowerCase().replace(/[^\p{L}\p{Nd}]+/gu, '_')}`;
    const origin = `${JSON.stringify(value)} of \`${GROUP}${prefix}\``;
    const size = host.length + (this.has(name) ? 0 : name.length + origin.length);
    const group = remember(this.#groups, name, () => ({ origin, hosts: new Set<string>() }));
    // Merging them would run a play on hosts that it was not meant for.
    if (group.origin !== origin)
      throw badInput(
        `${group.origin} and ${origin} would both be the group ${name}. Rename one, or make the column a variable.`,
      );
    group.hosts.add(host);
    return size;
  }

  has(name: string): boolean {
    return name === 'all' || name === 'ungrouped' || this.#groups.has(name);
  }

  entries(): string[] {
    return [...this.#groups].map(([name, { hosts }]) => groupEntry(name, hosts));
  }
}

const groupEntry = (name: string, hosts: Iterable<string>) =>
  `"${name}":${JSON.stringify({ hosts: [...hosts] })}`;

/** What an inventory script prints. In that form, Ansible reads no range or port in a name. */
export const ansible: WholeFormat = {
  mediaType: 'application/json',
  ending: 'json',
  draft({ columns }) {
    const { subjectOf, others } = splitSubject(columns, "host's name");
    const grouping = others.flatMap((column) => {
      const prefix = groupPrefix(column);
      return prefix ? [{ prefix, path: column.path }] : [];
    });
    const variables = byName(
      others.filter((column) => !groupPrefix(column)),
      ({ path }) => path.join('_'),
    );
    const hosts = new Map<string, string>();
    const groups = new Groups();
    return {
      add(row) {
        const host = subjectOf(row);
        checkHost(host);
        if (hosts.has(host))
          throw badInput(
            `Two rows have the host name ${quote(host)}. Add a first column that tells them apart, such as \`refId\`, or \`id\` with several appliances, and give the address as \`ansible_host\`.`,
          );
        const values = variables.map(([name, { path }]) => [name, inert(valueAt(row, path))]);
        const entry = `${JSON.stringify(host)}:${JSON.stringify(Object.fromEntries(values))}`;
        hosts.set(host, entry);
        let size = host.length + entry.length;
        for (const { prefix, path } of grouping)
          for (const value of elementsOf(valueAt(row, path)))
            size += groups.add(host, prefix, value);
        return size;
      },
      finish() {
        const clash = [...hosts.keys()].find((host) => groups.has(host));
        if (clash)
          throw badInput(
            `${quote(clash)} would be both a host and a group. Put another column first, such as \`refId\`.`,
          );
        // Ansible drops a host that is in no group, and without `_meta` it asks again for each.
        const meta = `"_meta":{"hostvars":{\n${[...hosts.values()].join(',\n')}\n}}`;
        return `{${[groupEntry('all', hosts.keys()), ...groups.entries(), meta].join(',\n')}}\n`;
      },
    };
  },
};
