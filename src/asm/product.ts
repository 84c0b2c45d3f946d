import { GatewayError } from '../base/errors.js';

/** The two forms of the API. PowerFlex Manager 3 has ASM's; from 4 on it has its own. */
export type Dialect = 'asm' | 'powerflex';

/** Where something exists: in one dialect, or in ASM and in some releases of its successor. */
type Support = { only: Dialect } | { askPowerFlexAt: string };

type Declaration = Support & {
  /** Completes "does not support …". */
  subject: string;
  /** The calls, as `METHOD /path`, that are never sent without it. */
  calls?: RegExp;
};

const FEATURES = {
  CHASSIS: { subject: 'chassis', only: 'asm', calls: /^\w+ \/Chassis\b/ },
  ADD_ON_MODULES: { subject: 'add-on modules', only: 'asm', calls: /^\w+ \/AddOnModule\b/ },
  SETUP_WIZARD: { subject: 'the setup wizard', only: 'asm', calls: /^\w+ \/WizardStatus\b/ },
  USER_WRITES: { subject: 'changes to users', only: 'asm', calls: /^(?!GET)\w+ \/User\b/ },
  TEARDOWN: { subject: 'tearing a deployment down', only: 'asm' },
  SERVER_MIGRATION: {
    subject: 'moving a component to another server',
    only: 'asm',
    calls: /^PUT \/Deployment\/migrate(Server)?\//,
  },
  BROWNFIELD: {
    subject: 'defining and comparing existing services',
    only: 'asm',
    calls: /^POST \/Deployment\/defineService/,
  },
  CHASSIS_DISCOVERY: {
    subject: 'the discovery of chassis',
    only: 'asm',
    calls: /^POST \/DiscoveryRequest\/chassislist/,
  },
  COMPLIANCE_WITH_REPOSITORY: {
    subject: 'comparing a device with a repository of your choice',
    only: 'asm',
    calls: /^POST \/FirmwareRepository\/compliance/,
  },
  MANAGED_STATE_WRITES: { subject: 'managing and unmanaging a device', only: 'asm' },
  NETWORKS: { subject: 'listing and changing networks', askPowerFlexAt: '/Network' },
  USERS: { subject: 'listing users', askPowerFlexAt: '/User' },
  TIME_ZONE: { subject: 'the time zone setting', askPowerFlexAt: '/Timezone' },
  NTP: { subject: 'the NTP settings', askPowerFlexAt: '/NTP' },
  PROXY: { subject: 'the proxy settings', askPowerFlexAt: '/Proxy' },
  DHCP: { subject: 'the DHCP settings', askPowerFlexAt: '/DHCP' },
  DEPLOYMENT_VALIDATION: { subject: 'validating a deployment on the appliance', only: 'powerflex' },
  SCHEDULED_DEPLOYMENT: { subject: 'scheduling a deployment', only: 'powerflex' },
  DEFAULT_CATALOG_DEPLOYMENT: { subject: 'deploying with `useDefaultCatalog`', only: 'powerflex' },
  DEPLOYMENT_CANCEL: {
    subject: 'cancelling a deployment',
    only: 'powerflex',
    calls: /^POST \/Deployment\/[^/]+\/cancel$/,
  },
  DELETE_OPTIONS: {
    subject: "choosing what becomes of a deleted deployment's servers",
    only: 'powerflex',
  },
  COMPLIANCE_REPORTS: {
    subject: 'compliance reports by device and by deployment',
    only: 'powerflex',
    calls: /\/firmware\/compliancereport$/,
  },
  CATALOG_APPROVAL: {
    subject: 'approving an unsigned catalogue',
    only: 'powerflex',
  },
  FIRMWARE_UPDATE_REQUEST: { subject: 'a firmware update with typed input', only: 'powerflex' },
  JOBS: { subject: 'following a job', only: 'powerflex', calls: /^GET \/JobHistory\// },
  VERSION: { subject: 'reading its version', only: 'powerflex', calls: /^GET \/corelcm\// },
} as const satisfies Record<string, Declaration>;

export type Feature = keyof typeof FEATURES;

export const FEATURE_LIST = Object.entries(FEATURES) as [Feature, Declaration][];

/** A kind of appliance, which its login shows. */
export class Product {
  readonly #lacked: Declaration[];
  readonly #doubted = new Map<string, Declaration>();

  constructor(
    readonly id: 'ASM' | 'POWERFLEX_MANAGER',
    readonly name: string,
    readonly dialect: Dialect,
  ) {
    this.#lacked = FEATURE_LIST.filter(([name]) => !this.has(name)).map(([, feature]) => feature);
    for (const [, feature] of dialect === 'powerflex' ? FEATURE_LIST : []) {
      if ('askPowerFlexAt' in feature) this.#doubted.set(feature.askPowerFlexAt, feature);
    }
  }

  /** True also for what only some of its releases have. */
  has(name: Feature): boolean {
    const feature: Declaration = FEATURES[name];
    return !('only' in feature) || feature.only === this.dialect;
  }

  require(name: Feature): void {
    if (!this.has(name)) throw this.#unsupported(FEATURES[name]);
  }

  serves(method: string, path: string): boolean {
    return !this.#lackedBy(method, path);
  }

  requireCall(method: string, path: string): void {
    const feature = this.#lackedBy(method, path);
    if (feature) throw this.#unsupported(feature);
  }

  /** Whether only asking shows that it has the collection at a path. */
  mayLack(collection: string): boolean {
    return this.#doubted.has(collection);
  }

  /** For a collection that it may lack, once it has answered 404 there. */
  lacking(collection: string): GatewayError {
    const subject = this.#doubted.get(collection)?.subject ?? collection;
    const message = `This ${this.name} answers 404 at ${collection}, so it seems not to support ${subject}.`;
    return new GatewayError('ASM_UNSUPPORTED', message);
  }

  #lackedBy(method: string, path: string): Declaration | undefined {
    const call = `${method} ${path}`;
    return this.#lacked.find(({ calls }) => calls?.test(call));
  }

  #unsupported({ subject }: Declaration): GatewayError {
    const message = `On ${this.name}, the gateway does not support ${subject}. \`appliance { supports }\` lists what it does.`;
    return new GatewayError('ASM_UNSUPPORTED', message);
  }
}

export const ASM = new Product('ASM', 'Active System Manager', 'asm');
export const POWERFLEX_3 = new Product('POWERFLEX_MANAGER', 'PowerFlex Manager 3', 'asm');
export const POWERFLEX = new Product('POWERFLEX_MANAGER', 'PowerFlex Manager', 'powerflex');
