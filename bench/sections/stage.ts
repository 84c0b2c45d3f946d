import { startGateway } from '../contenders/gateway.js';
import { startMeshes } from '../contenders/mesh.js';
import { FLOOR, NESTED_ONLY, startScript } from '../contenders/scripts.js';
import { Field } from '../measure/field.js';
import type { Options } from '../options.js';
import { stopChildren } from '../processes/child.js';
import { type Appliance, ESTATE, type Estate, startAppliance } from '../simulator/start.js';

/** Keeps simulators and contenders running from one section to the next, as they are slow to start. */
export class Stage {
  readonly #appliances = new Map<string, Appliance>();
  #field: Field | undefined;

  constructor(private readonly options: Options) {}

  /** A simulator with no faults, which delays each call by `latencyMs`. */
  async appliance(estate: Estate = ESTATE, latencyMs = 0): Promise<Appliance> {
    const key = JSON.stringify(estate);
    const appliance =
      this.#appliances.get(key) ?? (await startAppliance(this.options.rowSize, estate));
    this.#appliances.set(key, appliance);
    await appliance.control.clearFaults();
    await appliance.control.behave({ latencyMs });
    return appliance;
  }

  /** All contenders, over the usual estate. */
  async field(): Promise<Field> {
    const { options } = this;
    const appliance = await this.appliance();
    const scripts = options.brief ? [FLOOR] : [FLOOR, ...NESTED_ONLY];
    this.#field ??= await Field.of(appliance, options, [
      startGateway(appliance, options),
      ...scripts.map((name) => startScript(name, appliance)),
      startMeshes(appliance, options),
    ]);
    return this.#field;
  }

  /** Ends every child but the simulators, whoever started it. */
  clear(): Promise<void> {
    this.#field = undefined;
    return stopChildren([...this.#appliances.values()].map(({ child }) => child));
  }

  close(): Promise<void> {
    this.#appliances.clear();
    return this.clear();
  }
}
