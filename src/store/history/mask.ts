import { LINK_PROPERTIES, namesKey, namesLocation } from '../../asm/model/extra.js';
import type { Shape } from '../../asm/model/fields.js';
import type { Resource } from '../../asm/model/resource.js';
import { addOnModules } from '../../asm/resources/add-on-module.js';
import { component, componentResource } from '../../asm/resources/component.js';
import { CREDENTIAL_ELEMENTS, credentials } from '../../asm/resources/credential.js';
import { deployments, member } from '../../asm/resources/deployment.js';
import { deviceFirmware, devices } from '../../asm/resources/device.js';
import { deviceGroups } from '../../asm/resources/device-group.js';
import {
  firmwareBundles,
  firmwareComponents,
  firmwareRepositories,
} from '../../asm/resources/firmware.js';
import { ipRange, networkAssignment, networks } from '../../asm/resources/network.js';
import { partition } from '../../asm/resources/network-configuration.js';
import { dependency, option, parameter } from '../../asm/resources/parameter.js';
import { templates } from '../../asm/resources/template.js';
import { users } from '../../asm/resources/user.js';
import { mayNameCredential } from '../../asm/secrets/credentials.js';
import {
  isSecret,
  isSecretName,
  isSecretPair,
  isSecretParameter,
  redactEmbeddedJson,
  redactLocation,
  redactText,
  tellsValue,
} from '../../asm/secrets.js';
import { BULK_PROPERTIES } from '../../asm/wire/document.js';
import { isMasked, markMasked, WITHHELD } from '../../asm/wire/stored.js';
import { isAttribute, isRow, type Row, TEXT_KEY, unwrapScalar } from '../../asm/wire/value.js';
import { onceFor, remember } from '../../base/remember.js';

// A property with a field is stored as that field shows it, and any other as `extra` would show it.
// So a stored row holds no more than an answer could, and answers as the original does.

/** Gives the value itself if it has nothing to mask, and undefined if it is to be left out. */
type Mask = (value: unknown) => unknown;
type Redact = (text: string) => string;

/** Whether a secret is set can be asked, so an empty one stays empty. */
function withhold(wire: unknown): unknown {
  const value = unwrapScalar(wire);
  return value === undefined || value === null || value === '' ? value : WITHHELD;
}

function mapItems(items: unknown[], mask: Mask): unknown[] {
  const masked = items.map((item) => mask(item) ?? null);
  return masked.every((item, index) => item === items[index]) ? items : masked;
}

interface Name {
  /** A map's keys are data too. */
  stored: string;
  isLeftOut: boolean;
  isSecret: boolean;
  mayBeSecret: boolean;
  isLocation: boolean;
}

/** The keys of maps can be ids, so there is no end to names. */
const MAX_NAMES = 10_000;
const names = new Map<string, Name>();

function judge(key: string): Name {
  const name = isAttribute(key) ? key.slice(1) : key;
  return {
    stored: redactText(key),
    isLeftOut: name === '__proto__' || LINK_PROPERTIES.has(name) || BULK_PROPERTIES.includes(name),
    isSecret: isSecretName(name) || namesKey(name),
    mayBeSecret: mayNameCredential(name),
    isLocation: namesLocation(name),
  };
}

function judged(key: string): Name {
  if (names.size > MAX_NAMES) names.clear();
  return names.get(key) ?? remember(names, key, () => judge(key));
}

function mapProperties(row: Row, mask: (value: unknown, key: string) => unknown): Row {
  let copy: Row | undefined;
  for (const key in row) {
    const value = row[key];
    const masked = mask(value, key);
    const { stored } = judged(key);
    if (masked === value && stored === key) continue;
    copy ??= { ...row };
    if (masked === undefined || stored !== key) delete copy[key];
    // Under another name, the stand-in might not be known for a secret.
    if (masked !== undefined && (stored === key || masked !== WITHHELD)) copy[stored] = masked;
  }
  return copy ?? row;
}

const redactUnknown: Redact = (text) => redactText(redactEmbeddedJson(text));
const redactUnknownLocation: Redact = (text) => redactLocation(redactEmbeddedJson(text));

function maskProperty(value: unknown, key: string): unknown {
  const name = judged(key);
  if (name.isLeftOut) return undefined;
  if (name.isSecret || (name.mayBeSecret && isSecret(key, value))) return withhold(value);
  return maskValue(value, name.isLocation ? redactUnknownLocation : redactUnknown);
}

const isPairValue = (key: string) => /^(?:@?value|#text)$/.test(key);

/** `redact` is for its own text. That of its properties goes by their names. */
function maskValue(value: unknown, redact: Redact): unknown {
  if (typeof value === 'string') return redact(value);
  // JSON has no spelling for these, and every field reads a number from text too.
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (Array.isArray(value)) return mapItems(value, (item) => maskValue(item, redact));
  if (!isRow(value)) return unwrapScalar(value);
  const holdsSecret = isSecretPair(value);
  const entryKey = unwrapScalar(value.key);
  return mapProperties(value, (each, key) => {
    if (holdsSecret && isPairValue(key)) return withhold(each);
    if (key === TEXT_KEY) return maskValue(each, redact);
    // An entry of a map, as XML spells it.
    const name = key === 'value' && typeof entryKey === 'string' ? entryKey : key;
    return maskProperty(each, name);
  });
}

const asText: Mask = (value) => maskValue(value, redactText);

function objects(maskOne: (row: Row) => Row): Mask {
  const mask: Mask = (value) => {
    if (Array.isArray(value)) return mapItems(value, mask);
    return isRow(value) ? maskOne(value) : maskValue(value, redactUnknown);
  };
  return mask;
}

const parts = (shape: Shape) => objects((row) => maskPart(shape, row));

/** For objects that have no shape of their own. */
function holding(masks: Record<string, Mask>): Mask {
  const byName = new Map(Object.entries(masks));
  return objects((row) => maskWith(byName, row));
}

const texts = (...keys: string[]) => Object.fromEntries(keys.map((key) => [key, asText]));

const namedEntries = holding(texts('value'));

/** A map from the ids of components to their names. An id is no name of a secret, whatever it says. */
const namesById: Mask = objects((row) =>
  mapProperties(row, (value, key) => (key === 'entry' ? namedEntries(value) : asText(value))),
);

const assignedUsers = parts(users);
const conditions = {
  ...texts('dependencyTarget', 'dependencyValue'),
  dependencies: parts(dependency),
};
const validity = holding({ messages: holding(texts('displayMessage', 'detailedMessage')) });
const staticNetwork = {
  staticNetworkConfiguration: holding({
    ...texts('gateway', 'subnet', 'primaryDns', 'secondaryDns', 'dnsSuffix', 'ipAddress'),
    ipRange: parts(ipRange),
  }),
};
const addresses = { networkIpAddressList: holding(texts('ipAddress')) };
const login = texts('label', 'username', 'domain', 'protocol', 'createdBy', 'updatedBy');
const offered = parts(firmwareComponents);
const credentialKeys = ['credential', ...Object.values(CREDENTIAL_ELEMENTS).flatMap(Object.values)];

/** The properties that links and derived fields show. */
const UNDECLARED = new Map<Shape, Record<string, Mask>>([
  [
    deployments,
    {
      serviceTemplate: parts(templates),
      deploymentDevice: parts(member),
      templateValid: validity,
      assignedUsers,
    },
  ],
  [
    templates,
    {
      components: parts(component),
      networks: parts(networkAssignment),
      templateValid: validity,
      assignedUsers,
    },
  ],
  [
    component,
    {
      resources: parts(componentResource),
      componentValid: validity,
      relatedComponents: namesById,
    },
  ],
  [
    parameter,
    {
      value: (value) => maskValue(value, redactUnknown),
      options: parts(option),
      possibleValues: asText,
      possibleValuesDisplayName: asText,
      ...conditions,
      ...addresses,
    },
  ],
  [option, conditions],
  [partition, addresses],
  [addOnModules, { uploadUrl: (value) => maskValue(value, redactLocation) }],
  [networks, staticNetwork],
  [networkAssignment, staticNetwork],
  [devices, { deviceGroupList: holding({ deviceGroup: parts(deviceGroups) }) }],
  [
    deviceFirmware,
    {
      firmwareComplianceComponents: holding({
        defaultRepoComponents: offered,
        embeddedRepoComponents: offered,
      }),
    },
  ],
  [
    deviceGroups,
    {
      managedDeviceList: holding({ managedDevices: parts(devices) }),
      groupUserList: holding({ groupUsers: assignedUsers }),
    },
  ],
  [firmwareRepositories, { softwareBundles: parts(firmwareBundles), softwareComponents: offered }],
  [credentials, Object.fromEntries(credentialKeys.map((key) => [key, holding(login)]))],
]);

const masksOf = onceFor((shape: Shape) => {
  const masks = new Map<string, Mask>();
  for (const field of Object.values(shape.fields)) {
    const { redact = redactUnknown } = field;
    const mask: Mask = 'shape' in field ? parts(field.shape) : (value) => maskValue(value, redact);
    for (const name of field.properties) if (!masks.has(name)) masks.set(name, mask);
  }
  return new Map([...masks, ...Object.entries(UNDECLARED.get(shape) ?? {})]);
});

function maskWith(masks: ReadonlyMap<string, Mask>, row: Row): Row {
  const holdsSecret = !masks.has('value') && isSecretPair(row);
  return mapProperties(row, (value, key) => {
    if (holdsSecret && isPairValue(key)) return withhold(value);
    const mask = masks.get(key);
    return mask ? mask(value) : maskProperty(value, key);
  });
}

function maskPart(shape: Shape, row: Row): Row {
  const masked = maskWith(masksOf(shape), row);
  if (shape !== parameter || !isSecretParameter(row)) return masked;
  return mapProperties(masked, (value, key) => {
    if (key === 'value') return withhold(row.value);
    return tellsValue(key) ? undefined : value;
  });
}

/** A row as it may be stored. It shares with the original all that has no secret, and is never written to ASM. */
export function maskRow(resource: Resource, row: Row): Row {
  if (isMasked(row)) return row;
  const masked = { ...maskPart(resource, row) };
  markMasked(masked);
  return masked;
}
