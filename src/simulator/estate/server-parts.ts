import { type Row, rowsOf, times } from '../rows.js';
import type { Mint } from './mint.js';

const FIRMWARE_ENTRIES = 13;
const FURTHER_NICS = 8;
const IDENTITY_TYPES = ['LAN_MAC', 'ISCSI_MAC', 'FIPS_MAC', 'WWNN', 'WWPN'];

function partition(mint: Mint, first: Row | undefined, index: number): Row {
  const fqdd = `NIC.Slot.2-${(index >> 2) + 1}-${(index % 4) + 1}`;
  const identityList = IDENTITY_TYPES.map((identityType) => {
    const address = `${identityType.startsWith('WW') ? '20:00:' : ''}${mint.macAddress()}`;
    const identity = { permanentIdentity: address, currentIdentity: address };
    return { id: mint.id(), identityType, ...identity, bPresent: true };
  });
  return { ...first, id: mint.id(), fqdd, portId: fqdd, identityList };
}

/**
 * Gives a real server about as many parts as a recorded one. They are a sixth of its bytes, but
 * nearly all that a reader has to keep of it.
 */
export function withRecordedParts(mint: Mint, server: Row): Row {
  if (mint.rowSize === 'lean') return server;
  const firmware = rowsOf(server.firmwareList);
  const nics = rowsOf(server.networkInterfaceList);
  return {
    ...server,
    firmwareList: [
      ...firmware,
      ...times(FIRMWARE_ENTRIES - firmware.length, (index) => ({
        ...firmware.at(-1),
        firmwareId: mint.id(),
        name: `Adapter ${index + 1}`,
        fqdd: `DCIM:INSTALLED#701__Adapter.Slot.${index + 1}-1`,
      })),
    ],
    // Four modules of a quarter of the size, so that the total stays.
    memoryList: rowsOf(server.memoryList).flatMap((module) =>
      ['A', 'B', 'C', 'D'].map((bankLabel) => ({
        ...module,
        id: mint.id(),
        bankLabel,
        fqdd: String(module.fqdd).replace('.A', `.${bankLabel}`),
        serialNumber: `${module.serialNumber}${bankLabel}`,
        size: Number(module.size) / 4,
      })),
    ),
    networkInterfaceList: [
      ...nics,
      ...times(FURTHER_NICS, (index) => partition(mint, nics[0], index)),
    ],
  };
}
