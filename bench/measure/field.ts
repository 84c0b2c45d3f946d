import type { Contender } from '../contenders/contender.js';
import { startGateway } from '../contenders/gateway.js';
import { MESH_VARIANTS, startMesh } from '../contenders/mesh.js';
import { prepareMesh } from '../contenders/mesh-install.js';
import { BY_HAND, FLOOR, FLOOR_AHEAD, startScript } from '../contenders/scripts.js';
import type { Options } from '../options.js';
import { type Appliance, countCalls, type RowSize, startAppliance } from '../simulator/start.js';
import { WORKLOADS, type Workload } from '../workloads.js';
import { assertSame } from './compare.js';
import { readDirectly } from './known.js';
import { type Load, runLoad } from './load.js';
import { interleave } from './rounds.js';
import { type Sample, takeSample } from './sample.js';
import { median, medianBy } from './statistics.js';

export interface Entrant {
  contender: Contender;
  /** The calls of one request that has the contender to itself. */
  callsAlone: number;
  /** The simulator's time for those calls: one after another, with no delay and no parsing. */
  simulatorMs: number;
}

export interface Standing extends Entrant {
  name: string;
  /** The median round. */
  sample: Sample;
  rounds: Sample[];
}

const REPLAY_MS = 120;

/** All contenders, over one simulator. */
export class Field {
  private constructor(
    private readonly appliance: Appliance,
    private readonly contenders: Contender[],
    private readonly options: Options,
  ) {}

  static async start(rowSize: RowSize, options: Options): Promise<Field> {
    const withMesh = options.mesh && (!options.brief || options.sections.includes('throughput'));
    if (withMesh) await prepareMesh();
    const appliance = await startAppliance(rowSize, { recordCalls: true });
    const scripts = options.brief ? [FLOOR, FLOOR_AHEAD] : [FLOOR, FLOOR_AHEAD, BY_HAND];
    const meshes = withMesh ? Object.entries(MESH_VARIANTS) : [];
    const contenders = await Promise.all([
      startGateway(appliance, options),
      ...scripts.map((name) => startScript(name, appliance)),
      ...meshes.map(([name, flags]) => startMesh(name, flags, appliance)),
    ]);
    return new Field(appliance, contenders, options);
  }

  /** Warms each contender up, and checks its answer. */
  async enter(workload: Workload, clients = 1): Promise<Entrant[]> {
    const { appliance, options } = this;
    await appliance.control.behave({ latencyMs: 0 });
    const expected = await readDirectly(appliance, (script) => script[workload]());
    const entrants: Entrant[] = [];
    for (const contender of this.contenders) {
      // Reading ahead shortens only the wait of a lone nested query.
      if (contender.name === FLOOR_AHEAD && (workload !== 'nested' || clients > 1)) continue;
      if (options.brief && contender.name in MESH_VARIANTS && clients === 1) continue;
      // Load is where a contender that V8 has not yet optimised would lose most.
      const durationMs = options.warmUpMs * (clients > 1 ? 10 : 1);
      await contender.run(workload, { clients, durationMs });
      const callsAlone = await countCalls(appliance, async () => {
        const what = `${contender.name}, ${WORKLOADS[workload]}`;
        assertSame(what, expected, await contender.answer(workload));
      });
      entrants.push({ contender, callsAlone, simulatorMs: await this.#replay() });
    }
    return entrants;
  }

  async race(entrants: Entrant[], workload: Workload, latencyMs: number, load: Load) {
    await this.appliance.control.behave({ latencyMs });
    const all = await interleave(entrants, this.options.rounds, ({ contender }) =>
      takeSample(this.appliance, contender.child, () => contender.run(workload, load)),
    );
    const figure = (sample: Sample) => (load.clients > 1 ? sample.perSecond : sample.medianMs);
    return all.map(
      ({ subject, results }): Standing => ({
        ...subject,
        name: subject.contender.name,
        sample: medianBy(results, figure),
        rounds: results,
      }),
    );
  }

  async #replay(): Promise<number> {
    const calls = await this.appliance.control.recordedCalls();
    return readDirectly(this.appliance, async (_, asm) => {
      const replay = async () => {
        for (const call of calls) await asm.drain(call);
      };
      const { latenciesMs } = await runLoad(replay, { clients: 1, durationMs: REPLAY_MS });
      return median(latenciesMs);
    });
  }
}

export function standingOf(standings: Standing[], name: string): Standing {
  const found = standings.find((standing) => standing.name === name);
  if (!found) throw new Error(`${name} did not run.`);
  return found;
}
