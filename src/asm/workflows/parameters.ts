import { readOrNull } from '../model/fields.js';
import { component, componentResource } from '../resources/component.js';
import { dependency, parameter } from '../resources/parameter.js';
import { asRows, type Row, unwrapScalar } from '../wire/value.js';
import { valueFault } from './parameter-values.js';
import type { ParameterAddress, Problem } from './problems.js';

export interface ParameterValue extends ParameterAddress {
  value: string;
}

interface Slot extends ParameterAddress {
  componentName: string | null;
  parameter: Row;
  value: string;
  /** The slots of its component, those of its own resource first. */
  neighbours(): Slot[];
}

export interface DeploymentParameter extends Omit<Slot, 'value' | 'neighbours'> {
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

/** As a form would show it. The ids go beside the message. */
function labelOf(slot: Slot): string {
  const name = readOrNull(parameter.fields.name, slot.parameter);
  return `${name ? `${name} (${slot.parameterId})` : slot.parameterId} of ${slot.componentName ?? slot.componentId}`;
}

function slotsOf(template: Row): Slot[] {
  return asRows(template.components).flatMap((part) => {
    const slots: Slot[] = asRows(part.resources).flatMap((resource) => {
      const own: Slot[] = asRows(resource.parameters).map((row) => ({
        componentId: readOrNull(component.fields.componentId, part) ?? '',
        componentName: readOrNull(component.fields.name, part),
        resourceId: readOrNull(componentResource.fields.resourceId, resource) ?? '',
        parameterId: readOrNull(parameterId, row) ?? '',
        parameter: row,
        value: String(unwrapScalar(row.value) ?? ''),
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

/** Writes values into a template, and returns all that is wrong with them. `path` leads to the list. */
export function setParameters(
  template: Row,
  given: readonly ParameterValue[],
  path: string[],
): Problem[] {
  const slots = new Map<string, Slot[]>();
  for (const slot of slotsOf(template))
    slots.set(keyOf(slot), [...(slots.get(keyOf(slot)) ?? []), slot]);
  const done = new Set<string>();
  return given.flatMap((entry, index): Problem[] => {
    const where = { parameter: addressOf(entry), path: [...path, String(index)] };
    const targets = slots.get(keyOf(entry)) ?? [];
    const [slot] = targets;
    if (!slot)
      return [
        {
          ...where,
          code: 'UNKNOWN_PARAMETER',
          message: `There is no parameter ${entry.parameterId} of ${entry.resourceId} in component ${entry.componentId}.`,
        },
      ];
    if (done.has(keyOf(entry)))
      return [
        { ...where, code: 'DUPLICATE_PARAMETER', message: `${labelOf(slot)} is given twice.` },
      ];
    done.add(keyOf(entry));
    // What ASM itself holds is never second-guessed.
    if (entry.value === slot.value) return [];
    for (const target of targets) target.parameter.value = entry.value;
    const fault = entry.value === '' ? undefined : valueFault(slot.parameter, entry.value);
    if (!fault) return [];
    return [
      {
        ...where,
        path: [...where.path, 'value'],
        code: fault.code,
        message: `${labelOf(slot)} ${fault.message}.`,
      },
    ];
  });
}

export function missingParameters(template: Row, path: string[]): Problem[] {
  return slotsOf(template)
    .filter(isMissing)
    .map((slot) => ({
      code: 'MISSING_PARAMETER',
      message: `${labelOf(slot)} needs a value.`,
      path,
      parameter: addressOf(slot),
    }));
}
