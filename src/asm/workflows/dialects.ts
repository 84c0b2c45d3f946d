import type { AsmClient } from '../client.js';
import { productOf } from '../features.js';
import type { QueryParameters } from '../paths.js';
import type { Dialect } from '../product.js';
import { templates } from '../resources/template.js';
import { asRows, type Row, unwrapScalar } from '../wire/value.js';
import { copyOfComponent } from './components.js';
import { clearValue } from './resolved-values.js';

/** How the two dialects differ in what they both can do. */
export interface Workflows {
  /** For the read of a template that is to be deployed. */
  deploymentQuery: QueryParameters;
  /** A new deployment, before its inputs. */
  newDeployment: Row;
  /** Whether a deployment updates firmware by default, from its repository or the default catalogue. */
  updatesFirmware: boolean;
  scaleUp: {
    /** `deployment`: its own server components are copied, and named by their new ids. */
    from: 'template' | 'deployment';
    copy(component: Row): Row;
    flags: Row;
  };
  templateCopy: { path: string; of(template: Row): Row };
  /** Where to ask for a device's inventory. Without it, the device is sent back unchanged. */
  inventoryPath?: string;
}

/** Properties that describe the original template, and are left out of a copy. */
const NOT_COPIED = new Set([
  'id',
  'createdDate',
  'createdBy',
  'updatedDate',
  'updatedBy',
  'lastDeployedDate',
  'templateLocked',
]);

/** The operating system settings that a new node shares with the others, as in Dell's clients. */
const SHARED_SETTINGS = new Set([
  'razor_image',
  'scaleio_enabled',
  'scaleio_role',
  'compression_enabled',
  'replication_enabled',
]);

function copyOfNode(node: Row): Row {
  const copy: Row = { ...copyOfComponent(node), brownfield: false };
  const system = asRows(copy.resources).filter(({ id }) => unwrapScalar(id) === 'asm::server');
  for (const parameter of system.flatMap(({ parameters }) => asRows(parameters))) {
    const id = String(unwrapScalar(parameter.id));
    if (SHARED_SETTINGS.has(id)) continue;
    clearValue(parameter);
    parameter.guid = null;
    if (id === 'scaleio_mdm_role') parameter.value = 'standby_mdm';
  }
  return copy;
}

const WORKFLOWS: Record<Dialect, Workflows> = {
  asm: {
    deploymentQuery: [],
    newDeployment: {
      deploymentDescription: '',
      numberOfDeployments: 1,
      teardown: false,
      individualTeardown: false,
      retry: false,
      updateServerFirmware: false,
    },
    updatesFirmware: false,
    scaleUp: { from: 'template', copy: copyOfComponent, flags: {} },
    templateCopy: {
      path: templates.path,
      of: (template) =>
        Object.fromEntries(Object.entries(template).filter(([name]) => !NOT_COPIED.has(name))),
    },
  },
  powerflex: {
    deploymentQuery: [['forDeployment', 'true']],
    newDeployment: { deploymentDescription: '' },
    updatesFirmware: true,
    scaleUp: { from: 'deployment', copy: copyOfNode, flags: { scaleUp: true } },
    templateCopy: {
      path: `${templates.path}/cloneTemplate`,
      of: (template) => ({ ...template, templateLocked: false, inConfiguration: false }),
    },
    inventoryPath: '/ManagedDevice/update',
  },
};

export const workflowsOf = async (client: AsmClient) =>
  WORKFLOWS[(await productOf(client)).dialect];
