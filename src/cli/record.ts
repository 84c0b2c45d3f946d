import { Command, InvalidArgumentError } from 'commander';
import { limitHeapGrowth } from '../base/heap.js';
import type { RecordOptions } from '../record/record.js';
import type { Progress } from '../record/survey.js';
import { type ApplianceSettings, appliancesOf } from '../settings/appliances.js';
import { readSettings, SettingsError } from '../settings/read.js';
import { type GivenSettings, givenSettings, isAsmSetting, withSettings } from './settings.js';

type Flags = GivenSettings &
  Omit<RecordOptions, 'directory' | 'gatewayVersion'> & { appliance?: string };

const CLEAR_LINE = '\x1b[2K';

const countFrom = (least: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number, at least ${least}.`);
};

function choose(all: ApplianceSettings[], wanted: string | undefined): ApplianceSettings {
  const [chosen, other] = all.filter(({ key }) => wanted === undefined || key === wanted);
  const keys = all.map(({ key }) => key).join(', ');
  if (!chosen)
    throw new SettingsError(`There is no appliance "${wanted}". The appliances are ${keys}.`);
  if (other)
    throw new SettingsError(
      `A recording is of one appliance. Add --appliance with one of ${keys}.`,
    );
  return chosen;
}

const progress: Progress = {
  show(text) {
    if (process.stderr.isTTY) process.stderr.write(`${CLEAR_LINE}${text}\r`);
  },
  say(text) {
    this.show('');
    console.error(text);
  },
};

async function run(directory: string, flags: Flags, command: Command): Promise<void> {
  const settings = readSettings(givenSettings(flags));
  const { readAppliancesSection } = await import('../settings/config/read.js');
  const { READ_IT_FIRST, record } = await import('../record/record.js');
  const appliances = readAppliancesSection(settings, (text) => console.error(`Warning: ${text}`));
  const chosen = choose(appliancesOf(settings, { appliances }), flags.appliance);
  const { types, sample, perRow, map } = flags;
  const gatewayVersion = command.parent?.version() ?? '';
  const options = { directory, gatewayVersion, types, sample, perRow, map };
  limitHeapGrowth();
  const lacks = await record(chosen.settings, options, progress);
  console.log(`Recorded in ${directory}.${lacks.length > 0 ? ' It lacks:' : ''}`);
  for (const { path, reason } of lacks) console.log(`  ${path}: ${reason}`);
  if (map) console.log(`${map} holds the originals. Keep it private.`);
  console.log(READ_IT_FIRST);
}

export const recordCommand = () =>
  withSettings(
    new Command('record')
      .description('copy what an appliance answers, scrubbed, without changing it')
      .argument('<dir>', 'a new or empty folder')
      .option('--appliance <key>', 'the appliance of the config file to record')
      .option('--types <names>', 'only these types, such as Device,Server', (text) =>
        text.split(',').map((name) => name.trim()),
      )
      .option('--sample <devices>', 'only so many devices, and what they link to', countFrom(1))
      .option('--per-row <count>', 'how many to keep of what costs a call a row', countFrom(0), 20)
      .option('--map <file>', 'write the originals of the stand-ins here, outside the folder'),
    (name) => isAsmSetting(name) || name === 'config',
  ).action(run);
