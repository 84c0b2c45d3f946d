import type { Fault } from 'asm-gateway/simulator';
import type { Appliance } from '../simulator/start.js';

/** Scattered faults, which retries should hide. Primes keep them from falling into step. */
const DRIZZLE: Fault[] = [
  { kind: 'status', status: 503, body: 'html', every: 41 },
  { kind: 'status', status: 500, every: 53 },
  { kind: 'reset', every: 59 },
  { kind: 'cut', every: 67 },
  { kind: 'loginPage', every: 101 },
  { kind: 'redirect', every: 149 },
  { kind: 'hang', every: 307 },
];

/** Runs of faults that outlast the retries, so that errors do reach the answers. */
const STORMS: Fault[] = [
  { kind: 'status', status: 503, path: '/Chassis', times: 6 },
  { kind: 'cut', path: '/ManagedDevice', times: 20 },
  { kind: 'reset', path: '/Deployment', times: 6 },
  { kind: 'status', status: 500, body: 'empty', path: '/ManagedDevice', times: 20 },
];

export async function startFaults({ control }: Appliance, phase: number): Promise<void> {
  await control.clearFaults();
  await control.forgetKeys();
  const storm = STORMS[phase % STORMS.length];
  for (const fault of storm ? [storm, ...DRIZZLE] : DRIZZLE) await control.injectFault(fault);
}
