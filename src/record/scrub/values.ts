import { parse, stringify } from 'lossless-json';
import { namesKey } from '../../asm/model/extra.js';
import type { Shape } from '../../asm/model/fields.js';
import { componentResource } from '../../asm/resources/component.js';
import { networkConfiguration } from '../../asm/resources/network-configuration.js';
import { dependency, option, parameter } from '../../asm/resources/parameter.js';
import { mayNameCredential } from '../../asm/secrets/credentials.js';
import { isSecret, isSecretName, isSecretPair, tellsValue } from '../../asm/secrets.js';
import { BULK_PROPERTIES } from '../../asm/wire/document.js';
import { isAttribute, isRow, type Row, TEXT_KEY, unwrapScalar } from '../../asm/wire/value.js';
import { remember } from '../../base/remember.js';
import { KNOWN, kindOfParameter, type Rule, ruleOf, UNKNOWN } from './rules.js';
import { isOpaqueId } from './stand-ins.js';
import type { TextKind, Texts } from './texts.js';

/** In place of a secret, so that a required one still has a value. */
const SCRUBBED = 'scrubbed';
const MAX_PLANS = 10_000;

interface Treatment {
  kind: TextKind;
  shape?: Shape;
}

/** What is done with one property of one shape. */
interface Plan extends Treatment {
  key: string;
  action: 'drop' | 'withhold' | 'check' | 'scrub';
}

const textOf = (value: unknown) => String(unwrapScalar(value) ?? '');

/** Whether a secret is set is no secret. */
function withhold(wire: unknown): unknown {
  if (Array.isArray(wire)) return wire.length === 0 ? wire : SCRUBBED;
  const value = unwrapScalar(wire);
  return (typeof value !== 'object' && !/^(?:true|false|)$/.test(textOf(value))) || isRow(value)
    ? SCRUBBED
    : value;
}

function embeddedJson(text: string): unknown {
  try {
    return /^\s*[[{]/.test(text) ? parse(text) : undefined;
  } catch {
    return undefined;
  }
}

type Treatments = Record<string, Treatment>;

const OF_RESOURCE: Treatments = { id: { kind: 'parameterId' } };

const ofCondition = (target: string): Treatments => ({
  dependencyTarget: { kind: 'parameterId' },
  dependencyValue: { kind: kindOfParameter(target) },
});

function ofOption(kind: TextKind, isThing: boolean, target: string): Treatments {
  const label = kind === 'choice' || kind === 'typed' ? 'kept' : kind;
  return { ...ofCondition(target), name: { kind: isThing ? 'name' : label }, value: { kind } };
}

function ofParameter(id: string, byType: TextKind | undefined, target: string): Treatments {
  const value: Treatment = { kind: byType ?? kindOfParameter(id) };
  const isNamedByOwner = /(?<!:):(?!:)|[\da-f]{32}/.test(id);
  return {
    ...ofCondition(target),
    id: { kind: 'parameterId' },
    displayName: { kind: isNamedByOwner ? 'id' : 'label' },
    group: { kind: 'id' },
    value,
    options: { ...value, shape: option },
    possibleValues: value,
    possibleValuesDisplayName: value,
  };
}

/** Walks a value from JSON or XML, and gives a scrubbed copy. */
export class Values {
  readonly #texts: Texts;
  readonly #plans = new Map<Shape | undefined, Map<string, Plan>>();
  readonly #treatments = new Map<string, Treatments>();

  constructor(texts: Texts) {
    this.#texts = texts;
  }

  scrub(value: unknown, how: Treatment): unknown {
    if (typeof value === 'string') return this.#texts.scrub(value, how.kind);
    if (value === null || typeof value === 'boolean') return value;
    if (Array.isArray(value)) return value.map((item) => this.scrub(item, how));
    if (isRow(value)) return how.kind === 'map' ? this.#map(value) : this.#row(value, how);
    const mayBeTag = how.kind === 'identifier' || how.kind === 'id' || how.kind === 'name';
    if (!mayBeTag || !/^[1-9]\d{6,}$/.test(textOf(value))) return value;
    const digits = this.#texts.scrub(textOf(value), how.kind);
    return typeof value === 'number' ? Number(digits) : parse(digits);
  }

  #row(row: Row, how: Treatment): Row {
    const plans = this.#plansOf(how.shape);
    const hidesValue = isSecretPair(row);
    const own = this.#ownTreatments(row, how);
    // Starting from the row keeps its layout, which makes the copy quick to fill and to write.
    const copy: Row = { ...row };
    for (const name in row) {
      const value = row[name];
      const plan = plans.get(name) ?? this.#plan(plans, how.shape, name);
      if (plan.action === 'drop' || plan.key !== name) delete copy[name];
      if (plan.action === 'drop' || value === undefined) continue;
      if (hidesValue && tellsValue(name))
        copy[plan.key] = Array.isArray(value) ? [] : withhold(value);
      else if (name === TEXT_KEY) copy[name] = this.scrub(value, how);
      else if (own && Object.hasOwn(own, name))
        copy[plan.key] = this.#parameterPart(value, own[name] ?? plan);
      else if (plan.action === 'withhold' || (plan.action === 'check' && isSecret(name, value)))
        copy[plan.key] = withhold(value);
      else copy[plan.key] = this.scrub(value, plan);
    }
    return copy;
  }

  /** What the parts of a parameter hold depends on which parameter it is. */
  #ownTreatments(row: Row, { kind, shape }: Treatment): Treatments | undefined {
    if (shape === componentResource) return OF_RESOURCE;
    if (shape !== parameter && shape !== option && shape !== dependency) return undefined;
    const [target, value] = [textOf(row.dependencyTarget), textOf(row.value)];
    if (this.#treatments.size > MAX_PLANS) this.#treatments.clear();
    if (shape !== parameter) {
      // Among the product's own options there can be things of the owner's, which have ids.
      const isThing = /[\da-f]{12}/i.test(value);
      return remember(this.#treatments, `option ${kind} ${isThing} ${target}`, () =>
        ofOption(kind, isThing, target),
      );
    }
    const [id, type] = [textOf(row.id), textOf(row.type)];
    const isTyped = type === 'BOOLEAN' || type === 'INTEGER';
    const byType = isTyped ? 'typed' : type === 'TEXT' && value.includes('\n') ? 'free' : undefined;
    return remember(this.#treatments, `${byType} ${id} ${target}`, () =>
      ofParameter(id, byType, target),
    );
  }

  #parameterPart(value: unknown, how: Treatment): unknown {
    const document = typeof value === 'string' ? embeddedJson(value) : undefined;
    if (document === undefined) return this.scrub(value, how);
    const isNetworks = isRow(document) && ('interfaces' in document || 'fabrics' in document);
    return stringify(
      this.scrub(document, { kind: 'id', shape: isNetworks ? networkConfiguration : KNOWN.shape }),
    );
  }

  /** From the ids of components to their names or terms. */
  #map(row: Row): Row {
    const hidesValue = isSecretPair(row);
    return Object.fromEntries(
      Object.entries(row).map(([key, value]) => [
        this.#texts.scrub(key, isAttribute(key) ? 'property' : 'id'),
        (hidesValue && key === 'value') || isSecret(key, value)
          ? withhold(value)
          : this.#parameterPart(value, { kind: 'map' }),
      ]),
    );
  }

  #plansOf(shape: Shape | undefined): Map<string, Plan> {
    let plans = this.#plans.get(shape);
    if (!plans || plans.size > MAX_PLANS) {
      plans = new Map();
      this.#plans.set(shape, plans);
    }
    return plans;
  }

  #plan(plans: Map<string, Plan>, shape: Shape | undefined, property: string): Plan {
    const name = isAttribute(property) ? property.slice(1) : property;
    const isMarkup = /^@(?:xmlns|xsi:)/.test(property);
    // A list may be spelled as a map by id.
    const declared = shape && (isOpaqueId(name) ? { ...UNKNOWN, shape } : ruleOf(shape, name));
    const rule: Rule | undefined = isMarkup ? { kind: 'kept' } : declared;
    const plan: Plan = {
      ...(rule ?? UNKNOWN),
      key: this.#texts.scrub(property, shape ? 'property' : 'key'),
      action: actionFor(name, rule),
    };
    plans.set(property, plan);
    return plan;
  }
}

function actionFor(name: string, rule: Rule | undefined): Plan['action'] {
  if (name === '__proto__' || BULK_PROPERTIES.includes(name)) return 'drop';
  if (rule) return 'scrub';
  if (isSecretName(name) || namesKey(name)) return 'withhold';
  return mayNameCredential(name) ? 'check' : 'scrub';
}
