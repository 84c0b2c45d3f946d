import { remember } from '../../base/remember.js';
import { readOrNull } from '../model/fields.js';
import { component, componentResource } from '../resources/component.js';
import { dependency, parameter } from '../resources/parameter.js';
import { asRows, type Row, unwrapScalar } from '../wire/value.js';
import { compareWithShown, HOLDS_MASK } from './masked-text.js';
import { type Fault, valueFault } from './parameter-values.js';
import type { ParameterAddress, Problem } from './problems.js';
import { type FindNetwork, setValue } from './resolved-values.js';

export interface ParameterValue extends ParameterAddress {
  value: string;
}

interface Slot extends ParameterAddress {
  componentName: string | null;
  parameter: Row;
  value: string;
  /** Whether it is a `title` that holds the component's certificate name. */
  isIdentity: boolean;
  /** The slots of its component, those of its own resource first. */
  neighbours(): Slot[];
}

export interface DeploymentParameter extends Omit<Slot, 'value' | 'isIdentity' | 'neighbours'> {
  applies: boolean;
  missing: boolean;
}

const { parameterId, required, requiredAtDeployment, dependencies } = parameter.fields;

const keyOf = (address: ParameterAddress) =>
  JSON.stringify([address.componentId, address.resourceId, address.parameterId]);

const addressOf = ({ componentId, resourceId, parameterId }: ParameterAddress) => ({
  componentId,
  resourceId,
  parameterId,
});

/** A parameter's name as a form would show it, for a message. */
function labelOf(slot: Slot): string {
  const name = readOrNull(parameter.fields.name, slot.parameter);
  return `${name ? `${name} (${slot.parameterId})` : slot.parameterId} of ${slot.componentName ?? slot.componentId}`;
}

function slotsOf(template: Row): Slot[] {
  return asRows(template.components).flatMap((part) => {
    const certName = unwrapScalar(part.puppetCertName);
    const slots: Slot[] = asRows(part.resources).flatMap((resource) => {
      const own: Slot[] = asRows(resource.parameters).map((row) => ({
        componentId: readOrNull(component.fields.componentId, part) ?? '',
        componentName: readOrNull(component.fields.name, part),
        resourceId: readOrNull(componentResource.fields.resourceId, resource) ?? '',
        parameterId: readOrNull(parameterId, row) ?? '',
        parameter: row,
        value: String(unwrapScalar(row.value) ?? ''),
        isIdentity:
          readOrNull(parameterId, row) === 'title' &&
          Boolean(certName) &&
          unwrapScalar(row.value) === certName,
        neighbours: () => [...own, ...slots],
      }));
      return own;
    });
    return slots;
  });
}

/** A dependency on a parameter that is absent, or does not apply itself, does not hold. */
function applies(slot: Slot, visited: readonly Slot[] = []): boolean {
  if (visited.includes(slot)) return true;
  return (readOrNull(dependencies, slot.parameter) ?? []).every((condition) => {
    const id = readOrNull(dependency.fields.parameterId, condition);
    const target = slot.neighbours().find((other) => other.parameterId === id);
    const values = readOrNull(dependency.fields.values, condition) ?? [];
    return (
      target !== undefined && values.includes(target.value) && applies(target, [...visited, slot])
    );
  });
}

const isAsked = (slot: Slot) => readOrNull(requiredAtDeployment, slot.parameter) === true;

const isMissing = (slot: Slot) =>
  isAsked(slot) &&
  readOrNull(required, slot.parameter) === true &&
  slot.value.trim() === '' &&
  applies(slot);

/** What ASM asks for at deployment, given some values. The template is left as it is. */
export function deploymentParameters(
  template: Row,
  given: readonly ParameterValue[],
): DeploymentParameter[] {
  const values = new Map(given.map((entry) => [keyOf(entry), entry.value]));
  const slots = slotsOf(template);
  for (const slot of slots) slot.value = values.get(keyOf(slot)) ?? slot.value;
  return slots
    .filter(isAsked)
    .map((slot) => ({ ...slot, applies: applies(slot), missing: isMissing(slot) }));
}

/** Sets one value wherever its address leads, and says what is wrong with it. */
async function assign(
  targets: readonly Slot[],
  value: string,
  findNetwork: FindNetwork,
): Promise<Fault | undefined> {
  for (const slot of targets) {
    // The value that ASM already holds is accepted without checks.
    const standing = compareWithShown(
      value,
      slot.value,
      readOrNull(parameter.fields.value, slot.parameter),
    );
    if (value === slot.value || standing === 'unchanged') continue;
    if (standing === 'damaged') return { code: 'INVALID_VALUE', message: HOLDS_MASK };
    if (slot.isIdentity)
      return {
        code: 'INVALID_VALUE',
        message: "repeats the component's certificate name, and cannot be set",
      };
    const fault = value === '' ? undefined : valueFault(slot.parameter, value);
    // A faulty value is set too, so that it is not reported as missing as well.
    const unknown = await setValue(slot.parameter, value, fault ? async () => null : findNetwork);
    if (fault) return fault;
    if (unknown.length > 0)
      return { code: 'NOT_FOUND', message: `names no network: ${unknown.join(', ')}` };
  }
  return undefined;
}

/** Writes values into a template, and returns all that is wrong with them. */
export async function setParameters(
  template: Row,
  given: readonly ParameterValue[],
  findNetwork: FindNetwork,
): Promise<Problem[]> {
  const slots = new Map<string, Slot[]>();
  for (const slot of slotsOf(template)) remember(slots, keyOf(slot), () => []).push(slot);
  const done = new Set<string>();
  const problems: Problem[] = [];
  for (const [index, entry] of given.entries()) {
    const report = (code: Problem['code'], message: string, ...below: string[]) =>
      problems.push({
        code,
        message,
        parameter: addressOf(entry),
        path: ['parameters', String(index), ...below],
      });
    const targets = slots.get(keyOf(entry)) ?? [];
    const [slot] = targets;
    if (!slot) {
      report(
        'UNKNOWN_PARAMETER',
        `There is no parameter ${entry.parameterId} of ${entry.resourceId} in component ${entry.componentId}.`,
      );
    } else if (done.has(keyOf(entry))) {
      report('DUPLICATE_PARAMETER', `${labelOf(slot)} is given twice.`);
    } else {
      done.add(keyOf(entry));
      const fault = await assign(targets, entry.value, findNetwork);
      if (fault) report(fault.code, `${labelOf(slot)} ${fault.message}.`, 'value');
    }
  }
  return problems;
}

export function missingParameters(template: Row): Problem[] {
  return slotsOf(template)
    .filter(isMissing)
    .map((slot) => ({
      code: 'MISSING_PARAMETER',
      message: `${labelOf(slot)} needs a value.`,
      path: ['parameters'],
      parameter: addressOf(slot),
    }));
}
