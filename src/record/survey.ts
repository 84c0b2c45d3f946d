import { AsmClient } from '../asm/client.js';
import { Collection, isFull } from '../asm/collection.js';
import { readOrNull } from '../asm/model/fields.js';
import type { Resource } from '../asm/model/resource.js';
import { fitsInPath, pathTo, type QueryParameters } from '../asm/paths.js';
import { complianceReports } from '../asm/resources/compliance.js';
import {
  dhcp,
  ntp,
  proxy,
  TIME_ZONES_PATH,
  timeZone,
  wizardStatus,
} from '../asm/resources/settings.js';
import type { Row } from '../asm/wire/value.js';
import { workflowsOf } from '../asm/workflows/dialects.js';
import { GatewayError } from '../base/errors.js';
import { checkPayloads } from '../doctor/payloads.js';
import { checkSettings } from '../doctor/resources.js';
import { type Detail, detailsOf } from './details.js';
import { type Findings, tryParameters } from './findings.js';
import type { Reader } from './reader.js';
import { ABSENT_ID, fileOf, type Recording, withoutIds } from './recording.js';
import { LISTS, rowsOf } from './rows.js';
import { SAMPLED, Sample } from './sample.js';

const FORMATS = ['json', 'xml'] as const;
const SETTINGS = [timeZone, ntp, proxy, dhcp, wizardStatus].map(({ path }) => path);
const FIRST_ROWS: QueryParameters = [
  ['offset', '0'],
  ['limit', '3'],
];
/** How many abridged rows of one list are completed, at a call each. */
const MAX_COMPLETED = 500;
/** `doctor`'s trials read a list many times, so they are made only on a list up to this size. */
const MAX_TRIAL_BYTES = 4 * 1024 * 1024;

export interface Scope {
  lists: readonly Resource[];
  sample: number | undefined;
  perRow: number;
}

export interface Progress {
  /** What is going on now. */
  show(text: string): void;
  say(text: string): void;
}

/** Walks over all that the gateway can read of an appliance, one call at a time. */
export class Survey {
  /** By their paths without ids. */
  readonly #details = new Map<string, { kept: Detail[]; count: number }>();
  readonly #firstIds = new Map<Resource, string>();
  readonly #sizes = new Map<Resource, number>();
  #sample: Sample | undefined;

  constructor(
    private readonly reader: Reader,
    private readonly recording: Recording,
    private readonly findings: Findings,
    private readonly scope: Scope,
    private readonly progress: Progress,
  ) {}

  async run(): Promise<void> {
    const { capabilities } = this.reader.appliance;
    const served = LISTS.filter(
      (list) => capabilities.has(list) && !capabilities.extensions(list).below,
    );
    const lists = served.filter((list) => this.scope.lists.includes(list));
    for (const { path } of served.filter((list) => !lists.includes(list)))
      this.recording.lack(path, 'It was left out by --types.');
    if (this.scope.sample) await this.#chooseSample(lists, this.scope.sample);
    for (const [index, list] of lists.entries())
      await this.#recordList(list, `[${index + 1}/${lists.length}] ${list.name}`);
    // Replies come after the lists, from which the scrubber has learnt the names in them.
    for (const list of this.#sizes.keys()) await this.#recordForms(list);
    await this.#recordSettings();
    await this.#recordDetails();
    await this.#examine();
  }

  async #chooseSample(lists: Resource[], count: number): Promise<void> {
    const sample = new Sample();
    for (const list of lists.filter((each) => SAMPLED.includes(each))) {
      this.progress.say(`Following the links of ${list.name}`);
      await this.#attempt(list.path, async () => {
        for await (const rows of rowsOf(this.reader, list))
          for (const row of rows) sample.see(list, row);
      });
    }
    sample.choose(count);
    this.#sample = sample;
  }

  async #recordList(resource: Resource, step: string): Promise<void> {
    const { reader, recording, findings } = this;
    const { path } = resource;
    const { deploymentQuery } = await workflowsOf(reader);
    const [file, bytesBefore, sample] = [fileOf(path), reader.bytes, this.#sample];
    const complete = this.#completer(resource);
    let [count, format] = [0, reader.format];
    findings.section(resource.name);
    const isWhole = await this.#attempt(path, async () => {
      for await (const chunk of rowsOf(reader, resource)) {
        format = reader.format;
        const rows: Row[] = [];
        for (const listed of chunk.filter((row) => sample?.has(resource, row) ?? true)) {
          const row = isFull(resource, listed) ? listed : await complete(listed);
          rows.push(sample?.trim(row) ?? row);
          this.#note(resource, row, deploymentQuery);
        }
        if (resource !== complianceReports)
          checkPayloads(resource, resource.otherProperties, rows, findings);
        recording.addRows(path, rows);
        count += rows.length;
        this.progress.show(`${step}: ${count} rows`);
      }
    });
    if (!isWhole && count === 0) {
      recording.folder.remove(file);
      return this.progress.say(`${step}: cannot be read`);
    }
    recording.addRows(path, []);
    const isSample = !isWhole || (sample?.narrows(resource) ?? false);
    const sha256 = recording.folder.digestOf(file);
    recording.lists.push({ path, file, rows: count, sha256, isSample, format });
    recording.writeManifest('running');
    this.#sizes.set(resource, reader.bytes - bytesBefore);
    this.progress.say(`${step}: ${count} rows${isWhole ? '' : ', and then a failure'}`);
  }

  /** Makes a function that reads by its id a row which the list has abridged. */
  #completer(resource: Resource): (row: Row) => Promise<Row> {
    const list = new Collection(this.reader, resource);
    let left = MAX_COMPLETED;
    return async (listed) => {
      const id = readOrNull(resource.fields.refId, listed);
      if (!id || !fitsInPath(id)) return listed;
      const path = pathTo(resource.path, id);
      left -= 1;
      if (left < 0) {
        this.recording.lack(path, `Rows after the first ${MAX_COMPLETED} may be abridged.`);
        return listed;
      }
      let row = listed;
      await this.#attempt(path, async () => {
        row = (await list.fullItem(id, listed)) ?? listed;
      });
      return row;
    };
  }

  #note(resource: Resource, row: Row, deploymentQuery: QueryParameters): void {
    const id = readOrNull(resource.fields.refId, row);
    if (id && fitsInPath(id) && !this.#firstIds.has(resource)) this.#firstIds.set(resource, id);
    for (const detail of detailsOf(resource, row, deploymentQuery)) {
      if (!this.#serves(detail.path)) continue;
      const kind = withoutIds(detail.path);
      const details = this.#details.get(kind) ?? { kept: [], count: 0 };
      this.#details.set(kind, details);
      details.count += 1;
      if (details.kept.length < this.scope.perRow) details.kept.push(detail);
    }
  }

  /** A page, an item, the count and the reply for a missing item, in both formats. */
  async #recordForms(resource: Resource): Promise<void> {
    const { path, paged, hasCount, maxSingleGets, name } = resource;
    const id = this.#firstIds.get(resource);
    this.progress.show(`${name} in JSON and XML`);
    for (const format of FORMATS) {
      await this.reader.keep(path, paged ? FIRST_ROWS : [], format);
      if (hasCount) await this.reader.keep(`${path}/count`, [], format);
      if (maxSingleGets === 0 || resource === complianceReports) continue;
      if (id) await this.reader.keep(pathTo(path, id), [], format);
      await this.reader.keep(pathTo(path, ABSENT_ID), [], format, resource.absentStatuses);
    }
  }

  async #recordSettings(): Promise<void> {
    this.progress.say('Settings');
    for (const path of [...SETTINGS, TIME_ZONES_PATH, '/corelcm/status'])
      for (const format of this.#serves(path) ? FORMATS : [])
        await this.reader.keep(path, [], format);
  }

  async #recordDetails(): Promise<void> {
    const other = this.reader.appliance.options.format === 'xml' ? 'json' : 'xml';
    for (const [kind, { kept, count }] of this.#details) {
      for (const [index, { path, query }] of kept.entries()) {
        this.progress.show(`${kind}: ${index} of ${kept.length}`);
        await this.reader.keep(path, query);
        if (index === 0) await this.reader.keep(path, query, other);
      }
      this.progress.say(`${kind}: ${kept.length} of ${count}`);
      if (count > kept.length)
        this.recording.lack(kind, `Only ${kept.length} of ${count} were read (--per-row).`);
    }
  }

  /** With a client of its own, whose replies are not kept: its filters hold values of the estate. */
  async #examine(): Promise<void> {
    const { findings } = this;
    const client = new AsmClient(this.reader.appliance, this.reader.session, { caller: 'record' });
    this.progress.say("Doctor's checks");
    await checkSettings(client, findings);
    for (const [resource, bytes] of this.#sizes) {
      if (!resource.paged || resource === complianceReports) continue;
      findings.section(resource.name);
      this.progress.show(`Filters and sorts of ${resource.name}`);
      if (bytes > MAX_TRIAL_BYTES) {
        const reason = 'Filters and sorts were not tried on so large a list. `doctor` tries them.';
        findings.add('note', reason);
        continue;
      }
      await tryParameters(client, resource, findings).catch((error) => {
        if (!(error instanceof GatewayError)) throw error;
        findings.add('failure', error.message);
      });
    }
  }

  #serves(path: string): boolean {
    return this.reader.appliance.capabilities.product.serves('GET', path);
  }

  /** Tells whether `read` came to its end, and notes the lack if not. */
  async #attempt(path: string, read: () => Promise<void>): Promise<boolean> {
    try {
      await read();
      return true;
    } catch (error) {
      if (!(error instanceof GatewayError)) throw error;
      this.recording.lack(path, error);
      return false;
    }
  }
}
