import { wireDate } from '../dates.js';
import { LOCAL_DOMAIN } from '../defaults.js';
import { pick, type Row } from '../rows.js';
import { secret, urlWithPassword } from '../secret.js';
import type { Account, Estate } from '../types.js';
import type { Mint } from './mint.js';

/** One user for each account, and a disabled one that nothing refers to. */
export function generateUsers(mint: Mint, accounts: Account[]): Row[] {
  const former: Account = { username: 'contractor', password: '', role: 'standard' };
  return [...accounts, former].map((account, index) => ({
    userSeqId: index + 1,
    userName: account.username,
    password: secret(account.username),
    domainName: account.domain ?? LOCAL_DOMAIN,
    firstName: account.username,
    lastName: 'Account',
    email: `${account.username}@example.com`,
    role: account.role,
    enabled: account !== former,
    systemUser: index === 0,
    createdDate: wireDate(mint.time()),
    createdBy: 'system',
  }));
}

export const OS_IMAGES = [
  { name: 'ESXi 6.0', razorName: 'esxi-6.0', imageType: 'vmware_esxi' },
  { name: 'CentOS 7', razorName: 'centos-7', imageType: 'redhat7' },
  { name: 'Windows Server 2012 R2', razorName: 'windows-2012r2', imageType: 'windows2012' },
] as const;

export function generateOsRepositories(mint: Mint): Row[] {
  const broken = { name: 'SLES 12', razorName: 'sles-12', imageType: 'sles' };
  return [...OS_IMAGES, broken].map((image) => ({
    id: mint.id(),
    ...image,
    sourcePath: urlWithPassword('https', `files.example.com/images/${image.razorName}.iso`),
    username: 'images',
    password: secret('images'),
    state: image === broken ? 'errors' : 'available',
    inUse: image !== broken,
    createdDate: wireDate(mint.time()),
    createdBy: 'admin',
  }));
}

export const generateAddOnModules = (mint: Mint): Row[] =>
  ['web-server', 'database'].map((name, index) => ({
    id: mint.id(),
    name,
    active: index === 0,
    uploadUrl: urlWithPassword('https', `files.example.com/modules/${name}.zip`),
  }));

export const discoveredDevice = (device: Row): Row => ({
  ...pick(device, 'displayName', 'deviceType', 'ipAddress', 'serviceTag', 'model'),
  deviceRefId: device.refId,
  vendor: device.manufacturer,
});

export const generateDiscoveryRequests = (mint: Mint, devices: Row[]): Row[] =>
  [devices.slice(0, 3), devices.slice(3, 4)]
    .filter((found) => found.length > 0)
    .map((found) => ({ id: mint.id(), status: 'success', devices: found.map(discoveredDevice) }));

export function generateSettings(): Estate['settings'] {
  const zone = (iD: string, displayName: string, hours: number, hasSummerTime: boolean): Row => ({
    iD,
    displayName,
    rawOffset: hours * 3_600_000,
    dSTSavings: hasSummerTime ? 3_600_000 : 0,
  });
  const utc = zone('UTC', 'Coordinated Universal Time', 0, false);
  return {
    timeZone: { ...utc },
    timeZones: [
      utc,
      zone('America/Chicago', 'Central Standard Time', -6, true),
      zone('Europe/Berlin', 'Central European Time', 1, true),
      zone('Asia/Kolkata', 'India Standard Time', 5.5, false),
    ],
    ntp: { preferredNTPServer: '192.0.2.123', secondaryNTPServer: '198.51.100.123' },
    proxy: {
      enabled: true,
      proxyServer: urlWithPassword('http', 'proxy.example.com:3128'),
      userCredentialEnabled: true,
      userName: 'proxy',
      password: secret('proxy'),
    },
    dhcp: { enabled: false },
    wizardStatus: {
      seqId: 1,
      isSetupCompleted: true,
      isNetworkCompleted: true,
      isTemplateCompleted: true,
      showGettingStarted: false,
    },
  };
}
