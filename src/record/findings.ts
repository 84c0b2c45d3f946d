import type { AsmClient } from '../asm/client.js';
import { Collection } from '../asm/collection.js';
import type { Resource } from '../asm/model/resource.js';
import { proveFilters } from '../doctor/filters.js';
import { checkPaging } from '../doctor/paging.js';
import { Report } from '../doctor/report.js';
import { proveSorts } from '../doctor/sorts.js';
import { Trial } from '../doctor/trial.js';
import { collect, readAll } from '../scan/read-all.js';

type Level = Parameters<Report['summarise']>[0];

export interface Finding {
  section: string;
  level: Level;
  finding: string;
  remedy?: string | undefined;
}

/** Collects each of `doctor`'s findings once, in place of printing it. */
export class Findings extends Report {
  readonly #found = new Map<string, Finding>();
  #section = '';

  constructor() {
    super({ write() {} }, true);
  }

  get all(): Finding[] {
    return [...this.#found.values()];
  }

  override section(title: string): void {
    this.#section = title;
  }

  override summarise(level: Level, finding: string, remedy?: string): void {
    super.summarise(level, finding, remedy);
    const section = this.#section;
    this.#found.set(`${section} ${finding}`, { section, level, finding, remedy });
  }
}

/** Tries paging, filters and sorts as `doctor` does, which reads the list many times. */
export async function tryParameters(client: AsmClient, resource: Resource, report: Report) {
  const list = new Collection(client, resource);
  const trial = new Trial(list, await collect(readAll(list, { parameters: [], full: false })));
  await checkPaging(trial, report);
  if (trial.rows.length < 2) return;
  await proveFilters(trial, report);
  await proveSorts(trial, report);
}
