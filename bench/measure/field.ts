import type { Contender } from '../contenders/contender.js';
import { NESTED_ONLY } from '../contenders/scripts.js';
import type { Options } from '../options.js';
import { type Appliance, trafficOf } from '../simulator/start.js';
import type { Question } from '../workloads.js';
import { assertSame } from './compare.js';
import { readDirectly } from './known.js';
import { inTurn, type Load, type Timings } from './load.js';
import { interleave } from './rounds.js';
import { type Sample, takeSample } from './sample.js';
import { medianBy } from './statistics.js';

export interface Runner extends Pick<Contender, 'name' | 'child'> {
  run(load: Load): Promise<Timings>;
}

export interface Standing {
  name: string;
  /** The median round. */
  sample: Sample;
  rounds: Sample[];
}

/** Times runners that are warm, in interleaved rounds. */
export async function race(
  appliance: Appliance,
  runners: Runner[],
  load: Load,
  { rounds }: Pick<Options, 'rounds'>,
): Promise<Standing[]> {
  const all = await interleave(runners, rounds, ({ child, run }) =>
    takeSample(appliance, child, () => run(load)),
  );
  const figure = (sample: Sample) => (load.clients > 1 ? sample.perSecond : sample.medianMs);
  return all.map(({ subject, results }) => ({
    name: subject.name,
    sample: medianBy(results, figure),
    rounds: results,
  }));
}

/** Some contenders, over one simulator. */
export class Field {
  private constructor(
    private readonly appliance: Appliance,
    private readonly contenders: Contender[],
    private readonly options: Options,
  ) {}

  static async of(
    appliance: Appliance,
    options: Options,
    starting: Promise<Contender | Contender[]>[],
  ): Promise<Field> {
    return new Field(appliance, (await Promise.all(starting)).flat(), options);
  }

  /** Checks each contender's answers, warms it up, and times it. */
  async compare(
    questions: readonly Question[],
    latencyMs: number,
    load: Load,
    rounds = this.options.rounds,
  ) {
    const { appliance, options } = this;
    const { clients } = load;
    await appliance.control.behave({ latencyMs: 0 });
    const expected = new Map<Question, unknown>();
    await readDirectly(appliance, (script) =>
      inTurn(questions, async (question) => expected.set(question, await script[question]())),
    );
    const isLoneNested = String(questions) === 'nested' && clients === 1;
    const contenders = this.contenders.filter(
      ({ name }) => isLoneNested || NESTED_ONLY.every((other) => other !== name),
    );
    const callsAlone = new Map<string, number>();
    for (const { name, answer, run } of contenders) {
      // Load is where a contender that V8 has not yet optimised would lose most.
      await run(questions, { clients, durationMs: options.warmUpMs * (clients > 1 ? 6 : 1) });
      const check = async (question: Question) =>
        assertSame(`${name}, ${question}`, expected.get(question), await answer(question));
      callsAlone.set(name, (await trafficOf(appliance, () => inTurn(questions, check))).calls);
    }
    await appliance.control.behave({ latencyMs });
    const runners = contenders.map(
      ({ name, child, run }): Runner => ({ name, child, run: (each) => run(questions, each) }),
    );
    return (await race(appliance, runners, load, { rounds })).map((standing) => ({
      ...standing,
      /** The calls of one request that has the contender to itself. */
      callsAlone: callsAlone.get(standing.name) ?? Number.NaN,
    }));
  }
}

export function standingOf(standings: Standing[], name: string): Standing {
  const found = standings.find((standing) => standing.name === name);
  if (!found) throw new Error(`${name} did not run.`);
  return found;
}
