import { portableJson } from '../../../asm/model/extra.js';
import { redactLocation } from '../../../asm/secrets.js';
import { asRows, type Row } from '../../../asm/wire/value.js';
import { parseGlobalId } from '../../ids.js';

const MAX_LENGTH = 500;

const ids = (value: unknown) =>
  String([value].flat().map((id) => parseGlobalId(String(id))?.refId ?? id));
const location = (value: unknown) => redactLocation(String(value));

/** The inputs that say what a write is aimed at, and how each is shown without secrets. */
const TARGETS: Record<string, (value: unknown) => string> = {
  id: ids,
  templateId: ids,
  networkId: ids,
  userIds: ids,
  deviceIds: ids,
  deploymentIds: ids,
  serversInInventory: String,
  serversManagedState: String,
  componentId: String,
  componentIds: String,
  usageId: String,
  serviceTag: String,
  puppetCertName: String,
  name: String,
  label: String,
  username: String,
  zoneId: String,
  sourceLocation: location,
  sourcePath: location,
  uploadUrl: location,
  devices: (value) => String(asRows(value).map((device) => device.serviceTag)),
  ranges: (value) =>
    String(asRows(value).map(({ startIp, endIp }) => [startIp, endIp ?? []].flat().join('-'))),
  // Nothing says where a body of unknown form keeps its secrets, so only addresses and ids are taken.
  body: (value) =>
    String(
      JSON.stringify(portableJson(value) ?? null).match(
        /(?<=")([a-z_]+-)?(\d+\.){3}\d+(?=")|(?<=")[\da-f]{32}(?=")/g,
      ) ?? '',
    ),
};

export function auditTarget(input: Row): string | null {
  const parts = Object.entries(TARGETS).flatMap(([name, show]) =>
    input[name] === undefined || input[name] === null
      ? []
      : `${name}=${show(input[name]).slice(0, MAX_LENGTH)}`,
  );
  return parts.join(' ') || null;
}
