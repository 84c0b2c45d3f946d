import type { ServerOptions } from 'node:https';
import type { Row } from './rows.js';

export type Product = 'asm' | 'powerflex';

export interface SimulatorOptions {
  /** The folder of a recording to serve. It decides the product and the estate, so give neither. */
  from?: string;
  /** ASM 8, or PowerFlex Manager 4 with its bearer login. Default `asm`. */
  product?: Product;
  /** Default 127.0.0.1. */
  host?: string;
  /** Default 0, which takes a free port. */
  port?: number;
  /** Serve HTTPS with these options. */
  tls?: ServerOptions;
  /** The same seed and size give the same estate. Default 1. */
  seed?: number;
  /** Exact counts. Those left out follow from `devices`. */
  size?: Partial<EstateSize>;
  /** `real` pads switches, servers and templates to their recorded sizes. Default `lean`. */
  rowSize?: RowSize;
  /** Lists that replace the generated ones and are served as they are. */
  estate?: Partial<Estate>;
  /** Replaces the default accounts: admin, operator and auditor. */
  accounts?: Account[];
  behaviour?: Partial<Behaviour>;
  /** False keeps only `callCount`, so that a long run does not grow. Default true. */
  recordCalls?: boolean;
}

export interface RecordingSummary {
  product: Product;
  recordedAt: string;
  /** A sentence for each way in which it is partial. */
  gaps: string[];
}

export interface EstateSize {
  /** All managed devices, chassis included. */
  devices: number;
  /** Always 0 on PowerFlex Manager. */
  chassis: number;
  deployments: number;
  templates: number;
  networks: number;
}

export type RowSize = 'lean' | 'real';

export interface Account {
  username: string;
  password: string;
  /** Default ASMLOCAL. */
  domain?: string;
  role: 'Administrator' | 'standard' | 'ReadOnly';
}

/** What the appliance holds, shaped as on the wire. */
export interface Estate {
  devices: Row[];
  chassis: Row[];
  servers: Row[];
  templates: Row[];
  deployments: Row[];
  networks: Row[];
  deviceGroups: Row[];
  /** Entries of the form `{ credential, references }`. */
  credentials: Row[];
  firmwareRepositories: Row[];
  osRepositories: Row[];
  users: Row[];
  addOnModules: Row[];
  discoveryRequests: Row[];
  settings: {
    timeZone: Row;
    timeZones: Row[];
    ntp: Row;
    proxy: Row;
    dhcp: Row;
    wizardStatus: Row;
  };
}

/** Switches for what is not established about ASM. A change applies from the next call. */
export interface Behaviour {
  /** Delay before each reply. */
  latencyMs: number;
  /** How long a key works, counted from its login. */
  keyLifetimeMs: number;
  /** How long PowerFlex Manager's access and refresh tokens work. */
  tokenLifetimeMs: number;
  refreshLifetimeMs: number;
  /** Collections that answer 404, such as `Network`, which a release may lack. */
  missingCollections: string[];
  /** Query parameters that have no effect, and those that get 400. */
  ignoredParameters: string[];
  refusedParameters: string[];
  /** Shifts the clock and the Date header. A timestamp over five minutes off gets 401. */
  clockOffsetMs: number;
  ignoreFilter: boolean;
  /** `eq,col,a,b` matches only `a`. */
  firstValueOnly: boolean;
  firstFilterOnly: boolean;
  caseInsensitiveFilter: boolean;
  /** Columns that get 400 in a filter or sort, even if attested. */
  refusedColumns: string[];
  /** Unattested columns to accept, by collection: `{ ManagedDevice: ['health'] }`. */
  extraColumns: Record<string, string[]>;
  ignoreSort: boolean;
  /** Rows that are equal under `sort` come in another order at each call. */
  unstableTies: boolean;
  ignoreOffset: boolean;
  /** Returns everything from the offset on. */
  ignoreLimit: boolean;
  /** Cuts longer pages without saying so. */
  maxLimit: number | null;
  /** Abridges templates in lists even with `full=true`. */
  ignoreFull: boolean;
  /** Lists of deployments are whole without `full=true`, as in the one recording. */
  wholeDeploymentLists: boolean;
  /** Abridges a firmware repository in a GET by id, as in a list. */
  abridgeFirmwareById: boolean;
  /** `/Deployment/device/{id}` goes by member rows, and misses a device that only a component names. */
  deviceLookupByMembers: boolean;
  /** The body of a 404: an error in ASM's words, a web server's page, or none. */
  notFoundBody: 'error' | 'html' | 'empty';
  /** A list with no rows has no body. */
  blankEmptyLists: boolean;
  /** A reply with status 201 has no body. */
  blankCreations: boolean;
  /** Lets two objects have one name. */
  allowDuplicateNames: boolean;
  /** After a PUT that starts work, a deployment keeps its old status for this many job steps. */
  statusLagSteps: number;
  /** Sends `x-dell-collection-total-count` with paged lists. */
  totalCountHeader: boolean;
  /** Replies in this format whatever Accept says. */
  forceFormat: 'json' | 'xml' | null;
  /** Compresses replies whatever Accept-Encoding says. */
  gzip: boolean;
  /** Answers every call with 401 and `WWW-Authenticate: Bearer`. */
  bearerLoginOnly: boolean;
  /** A longer path and query get 414. */
  maxUrlLength: number;
  /** Jobs advance one step this often; null leaves that to `advanceJobs`. */
  jobStepMs: number | null;
  /** A promise not to change `estate` directly, which lets the simulator cache. */
  staticEstate: boolean;
}

export interface Fault {
  /** `reset` drops the connection mid-body; `cut` is a whole reply with half a document. */
  kind: 'status' | 'reset' | 'hang' | 'cut' | 'loginPage' | 'redirect';
  /** For `status` (default 500) and `redirect` (default 302). */
  status?: number;
  /** For `status`. By default, an error in the format that was asked for. */
  body?: 'empty' | 'html' | 'xml' | 'json';
  /** For `status`: further headers, such as `retry-after`. */
  headers?: Record<string, string>;
  method?: string;
  /** A prefix of, or a pattern for, the path after /Api/V1, or all of one outside it. Without it, logins are spared. */
  path?: string | RegExp;
  /** How often to strike. Default: without end. */
  times?: number;
  /** Strike only each n-th matching call. */
  every?: number;
  /** Carry out a write first, then fail. */
  afterEffect?: boolean;
}

export interface SimulatorCall {
  method: string;
  /** As received, without the query. */
  path: string;
  query: URLSearchParams;
  /** 0 until a reply begins. */
  status: number;
  /** Who signed the call or logged in with it. */
  user: string | undefined;
  body: string;
  contentType: string | undefined;
  /** The client hung up before the reply was complete. */
  aborted: boolean;
}

export interface Simulator {
  /** The origin, without /Api/V1. */
  readonly url: string;
  readonly product: Product;
  /** What is being replayed, with `from`. */
  readonly recording?: RecordingSummary;
  readonly accounts: Account[];
  /** Live: a direct change shows in the next reply. */
  readonly estate: Estate;
  /** Live: a change applies from the next call. */
  readonly behaviour: Behaviour;
  /** Every request received, logins too. */
  readonly calls: SimulatorCall[];
  readonly callCount: number;
  readonly peakInFlight: number;
  /** Clears `calls`, `callCount` and `peakInFlight`. */
  resetCalls(): void;
  injectFault(fault: Fault): void;
  clearFaults(): void;
  /** Invalidates every key and token, as a restart would. */
  forgetKeys(): void;
  advanceJobs(steps?: number): void;
  /**
   * Lets small things happen, dated `at`: faults, repairs, power, firmware, names, new and retired
   * servers. The seed decides which. Gives the ids of the devices. Default one, now.
   * Throws on a recording.
   */
  drift(count?: number, at?: number): string[];
  /** Stops listening and ends open connections. */
  close(): Promise<void>;
}
