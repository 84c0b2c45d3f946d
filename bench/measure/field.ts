import type { Contender } from '../contenders/contender.js';
import { startGateway } from '../contenders/gateway.js';
import { MESH_VARIANTS, startMesh } from '../contenders/mesh.js';
import { prepareMesh } from '../contenders/mesh-install.js';
import { BY_HAND, FLOOR, FLOOR_AHEAD, startScript } from '../contenders/scripts.js';
import type { Options } from '../options.js';
import { type Appliance, trafficOf } from '../simulator/start.js';
import { WORKLOADS, type Workload } from '../workloads.js';
import { assertSame } from './compare.js';
import { readDirectly } from './known.js';
import type { Load } from './load.js';
import { interleave } from './rounds.js';
import { type Sample, takeSample } from './sample.js';
import { medianBy } from './statistics.js';

export interface Entrant {
  contender: Contender;
  /** The calls of one request that has the contender to itself. */
  callsAlone: number;
}

export interface Standing extends Entrant {
  name: string;
  /** The median round. */
  sample: Sample;
  rounds: Sample[];
}

/** All contenders, over one simulator. */
export class Field {
  private constructor(
    private readonly appliance: Appliance,
    private readonly contenders: Contender[],
    private readonly options: Options,
  ) {}

  static async start(appliance: Appliance, options: Options): Promise<Field> {
    if (options.mesh) await prepareMesh();
    const scripts = options.brief ? [FLOOR, FLOOR_AHEAD] : [FLOOR, FLOOR_AHEAD, BY_HAND];
    const meshes = options.mesh ? Object.entries(MESH_VARIANTS) : [];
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
      // Load is where a contender that V8 has not yet optimised would lose most.
      const durationMs = options.warmUpMs * (clients > 1 ? 10 : 1);
      await contender.run(workload, { clients, durationMs });
      const { calls: callsAlone } = await trafficOf(appliance, async () => {
        const what = `${contender.name}, ${WORKLOADS[workload]}`;
        assertSame(what, expected, await contender.answer(workload));
      });
      entrants.push({ contender, callsAlone });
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
}

export function standingOf<Named extends { name: string }>(
  standings: Named[],
  name: string,
): Named {
  const found = standings.find((standing) => standing.name === name);
  if (!found) throw new Error(`${name} did not run.`);
  return found;
}
