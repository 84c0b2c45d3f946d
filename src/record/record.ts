import { writeFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { readRelease } from '../asm/features.js';
import { bareHost } from '../asm/http/tunnel.js';
import type { Account } from '../asm/login.js';
import type { Resource } from '../asm/model/resource.js';
import { devices } from '../asm/resources/device.js';
import { users } from '../asm/resources/user.js';
import { GatewayError } from '../base/errors.js';
import { checkConnection, checkLogin } from '../doctor/connection.js';
import { openAppliance, serviceAccount } from '../settings/appliance.js';
import type { Settings } from '../settings/definitions.js';
import { SettingsError } from '../settings/read.js';
import { Findings } from './findings.js';
import { Folder, indented, placeOfMap } from './folder.js';
import { Interruption, Reader } from './reader.js';
import { type Lack, Recording } from './recording.js';
import { LISTS } from './rows.js';
import { findLeaks, type Leak, Scrubber } from './scrub/index.js';
import { type Progress, Survey } from './survey.js';

export const READ_IT_FIRST =
  'Read the recording before you share it: no scrubber knows everything that is private to you.';

const README = `This is a recording of an appliance's answers, made by \`asm-gateway record\`.
Secrets and device configurations were removed. Names and addresses have stand-ins.

${READ_IT_FIRST}

manifest.json    what is here, what is lacking, and whether the recording was finished
lists/           the rows of each list, one a line
replies.ndjson   settings, single items, logs, XML and error replies
timings.ndjson   the status, duration and size of the calls
doctor.json      the findings of \`asm-gateway doctor\`

\`asm-gateway demo --from\` serves it.
`;

export interface RecordOptions {
  directory: string;
  gatewayVersion: string;
  types?: string[] | undefined;
  sample?: number | undefined;
  perRow: number;
  map?: string | undefined;
}

function listNamed(type: string): Resource {
  const found = LISTS.find(({ name }) => name.toLowerCase() === type.toLowerCase());
  if (found) return found;
  const names = LISTS.map(({ name }) => name).join(', ');
  throw new SettingsError(`--types has no "${type}". The types are ${names}.`);
}

/** No row need name the appliance or the account, but messages and links do. */
function introduce(scrubber: Scrubber, origin: string, { username, domain }: Account): void {
  const host = bareHost(new URL(origin).hostname);
  scrubber.row(devices.path, isIP(host) ? { ipAddress: host } : { hostname: host });
  scrubber.row(users.path, { userName: username, domainName: domain });
}

async function connect(reader: Reader, findings: Findings): Promise<void> {
  findings.section('Connection');
  if (
    (await checkConnection(reader.appliance.options, findings)) &&
    (await checkLogin(reader, findings))
  )
    return;
  const failures = findings.all.filter(({ level }) => level === 'failure');
  throw new SettingsError(
    failures.map(({ finding, remedy }) => `${finding} ${remedy ?? ''}`).join('\n'),
  );
}

function scrubbedFindings(
  { all }: Findings,
  scrubber: Scrubber,
  origin: string,
  { username }: Account,
) {
  // These tell which appliance it is, and nothing about how it behaves.
  const marks = ['SHA-256 fingerprint', `${new URL(origin).host} can be reached`];
  return all
    .filter(({ finding }) => !marks.some((mark) => finding.includes(mark)))
    .map((each) => ({
      ...each,
      finding: scrubber.text(each.finding.replace(` as ${username}`, '')),
    }));
}

const describeLeak = ({ file, line, property, kind, original }: Leak) =>
  `  ${file}:${line}${property ? ` in ${property}` : ''}: the ${kind} ${JSON.stringify(original)}`;

async function refuseLeaks({ folder, ownText }: Recording, { all }: Findings, scrubber: Scrubber) {
  const own = [README, ...ownText, ...all.flatMap(({ section, remedy = '' }) => [section, remedy])];
  const leaks = await findLeaks(folder.path, scrubber, own.join('\n'));
  if (leaks.length === 0) return;
  folder.discard();
  throw new SettingsError(
    [
      'Originals were found in the scrubbed output, so the recording was removed:',
      ...leaks.slice(0, 10).map(describeLeak),
      'Please report the files and properties, without the originals. --types can leave a list out.',
    ].join('\n'),
  );
}

/** Records an appliance into a folder, and gives what the recording lacks. */
export async function record(
  settings: Settings,
  options: RecordOptions,
  progress: Progress,
): Promise<Lack[]> {
  const { directory, gatewayVersion, sample, perRow } = options;
  const named = options.types?.map(listNamed);
  const account = serviceAccount(settings);
  if (!account)
    throw new SettingsError('Recording needs an account. Set ASM_USERNAME and ASM_PASSWORD.');
  const folder = new Folder(directory);
  const mapFile = options.map === undefined ? undefined : placeOfMap(options.map, directory);
  const [scrubber, findings] = [new Scrubber(), new Findings()];
  const recording = new Recording(folder, scrubber);
  const appliance = openAppliance({
    ...settings,
    asmProfile: undefined,
    asmMaxConcurrency: 1,
    cacheTtlMs: 0,
  });
  let interruption: Error | undefined;
  try {
    const reader = new Reader(appliance, appliance.sessions.of(account), recording);
    introduce(scrubber, appliance.options.origin, account);
    await connect(reader, findings);
    progress.say(`Recording ${appliance.options.origin}. Nothing is written to it.`);
    const release = await readRelease(reader).catch(() => null);
    const types = named?.map(({ name }) => name);
    recording.about = {
      recordedAt: new Date().toISOString(),
      gatewayVersion,
      product: appliance.capabilities.product.dialect,
      release: release?.version ? /^[\d.-]+/.exec(release.version)?.[0] : undefined,
      limitedTo: types || sample ? { types, sample } : undefined,
    };
    recording.writeManifest('running');
    folder.append('README.txt', README);
    await new Survey(
      reader,
      recording,
      findings,
      { lists: named ?? LISTS, sample, perRow },
      progress,
    ).run();
  } catch (error) {
    if (!(error instanceof Interruption || error instanceof GatewayError)) throw error;
    interruption = error;
  } finally {
    await appliance.close();
  }
  folder.append(
    'doctor.json',
    indented(scrubbedFindings(findings, scrubber, appliance.options.origin, account)),
  );
  recording.writeManifest('ended');
  progress.say('Searching the result for the originals');
  await refuseLeaks(recording, findings, scrubber);
  if (mapFile) writeFileSync(mapFile, indented(scrubber.map()), { mode: 0o600, flag: 'wx' });
  if (interruption)
    throw new SettingsError(
      `${interruption.message}\nThe recording in ${directory} is marked incomplete. ${READ_IT_FIRST}`,
    );
  recording.writeManifest('complete');
  return recording.lacks;
}
