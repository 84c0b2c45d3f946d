import type { Aim } from '../../asm/aim.js';
import type { WriteWatcher } from '../../asm/client.js';
import type { GatewayError } from '../../base/errors.js';
import type { AuditEntry } from '../../schema/context.js';
import type { RequestState } from '../request/state.js';
import { auditBeforehand } from '../telemetry/audit.js';

const named = <Row extends Aim>({ resource, ...row }: Row) => ({ type: resource.name, ...row });

/** The writes of one mutation. From the first on, it runs to its end even if its client has gone. */
export class MutationRun {
  /** Whether ASM may have acted on a write, be it by refusing it. */
  mayHaveWritten = false;
  /** Whether ASM answered a write with "not now". */
  wasTurnedAway = false;
  /** Why it may send no write. */
  refusal: GatewayError | undefined;
  #letGo: (() => void) | undefined;
  #ready: Promise<void> | undefined;

  constructor(
    private readonly request: RequestState,
    private readonly beforeFirstWrite?: () => Promise<void>,
  ) {}

  static refused(request: RequestState, refusal: GatewayError): MutationRun {
    return Object.assign(new MutationRun(request), { refusal });
  }

  watcherFor(field: Omit<AuditEntry, 'outcome'>, appliance: string): WriteWatcher {
    let logged: Promise<void> | undefined;
    return {
      beforeWrite: async () => {
        this.#letGo ??= this.request.lifetime.hold();
        this.#ready ??= this.beforeFirstWrite?.();
        await this.#ready;
        logged ??= auditBeforehand(this.request, field);
        await logged;
      },
      onAim: (aims) => {
        const { runtime, caller, ids } = this.request;
        const write = { caller: caller.name, operation: field.operation, requestId: ids.requestId };
        const end = runtime.history?.recorderOf(appliance).writes.begin(write, aims.map(named));
        return end && ((rows) => end(rows.map(named)));
      },
      onSent: (wasTurnedAway) => {
        if (wasTurnedAway) this.wasTurnedAway = true;
        else this.mayHaveWritten = true;
      },
    };
  }

  async through<Result>(mutate: (run: MutationRun) => Promise<Result>): Promise<Result> {
    try {
      return await mutate(this);
    } finally {
      this.#letGo?.();
    }
  }
}
