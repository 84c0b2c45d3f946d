import { times } from '../rows.js';
import { secret } from '../secret.js';
import type { RowSize } from '../types.js';

// The documents that make real rows large. Each is built once and shared by all rows.

function shared(lines: Record<RowSize, number>, build: (lines: number) => string) {
  const built: Partial<Record<RowSize, string>> = {};
  return (rowSize: RowSize): string => {
    built[rowSize] ??= build(lines[rowSize]);
    return built[rowSize];
  };
}

export const switchFacts = shared({ lean: 0, real: 228 }, (ports) =>
  JSON.stringify({
    running_config: [
      `username root password 7 ${secret('hash')}`,
      `snmp-server community ${secret('community')} ro`,
      ...times(
        ports,
        (port) =>
          `interface TenGigabitEthernet 0/${port}\n mtu 9216\n portmode hybrid\n switchport\n no shutdown`,
      ),
    ].join('\n!\n'),
  }),
);

export const deviceFacts = JSON.stringify({ community: secret('community') });

const configuration = (attributes: number): string =>
  [
    '<SystemConfiguration>',
    `<Attribute Name="SNMP.1#AgentCommunity">${secret('community')}</Attribute>`,
    ...times(attributes, (n) => `<Attribute Name="Setting.${n}#Mode">Enabled</Attribute>`),
    '</SystemConfiguration>',
  ].join('\r\n');

export const bladeConfig = shared({ lean: 0, real: 1200 }, configuration);

export const rackConfig = shared({ lean: 0, real: 2170 }, configuration);

export const biosSettings = shared({ lean: 1, real: 480 }, (count) =>
  JSON.stringify(
    times(count, (n) => ({
      attributeName: `Option${n}`,
      currentValue: 'Enabled',
      readOnly: false,
    })),
  ),
);
