import { at, date, flag, int, shape, text, texts, verbatim, versionText } from '../model/fields.js';
import { resource } from '../model/resource.js';
import type { Row } from '../wire/value.js';
import { HISTORY_DATE_COLUMNS, HISTORY_USER_COLUMNS, history, refId, successor } from './common.js';
import { component, componentList, dropParameters, hasParameters, validity } from './component.js';

/** The embedded repository is hollow: only its id and name mean anything. */
export const firmwareRepositoryRefId = verbatim(
  (row) => row.firmwareRepositoryId || at(row, 'firmwareRepository', 'id'),
  'The `refId` of its firmware repository.',
);

export const allUsersAllowed = flag('allUsersAllowed', 'Whether every user may use it.');
export const useDefaultCatalog = successor(
  flag('useDefaultCatalog', 'Whether it follows the default firmware repository.'),
);

/** ASM 8 sends no such number, so there the components are counted, as PowerFlex Manager does. */
function countOf(property: string, description: string, ...types: string[]) {
  const { type, instances } = component.fields;
  const counted = (template: Row) =>
    componentList
      .read(template)
      .filter((part) => types.includes(type.read(part) ?? ''))
      .reduce((sum, part) => sum + (instances.read(part) || 1), 0);
  const field = int((template) => template[property] ?? counted(template), description);
  return { ...field, properties: [property, 'components'] };
}

export const componentCounts = {
  serverCount: countOf('serverCount', 'Its servers.', 'SERVER'),
  storageCount: countOf('storageCount', 'Its storage volumes.', 'STORAGE'),
  clusterCount: countOf('clusterCount', 'Its clusters.', 'CLUSTER', 'SCALEIO'),
  switchCount: countOf('switchCount', 'Its switches.', 'TOR'),
  vmCount: countOf('vmCount', 'Its virtual machines.', 'VIRTUALMACHINE'),
  serviceCount: countOf('serviceCount', 'Its applications.', 'SERVICE'),
  sdnasCount: countOf('sdnasCount', 'Its file services.', 'SDNAS'),
};

export const templates = resource(
  shape('Template', 'A design from which services are deployed. ASM calls it a ServiceTemplate.', {
    refId: refId('id'),
    name: text('templateName', 'Its name.'),
    description: text('templateDescription', 'What it is for.'),
    category: text('category', 'The category that it is filed under.'),
    version: versionText('templateVersion', 'Its version.'),
    templateType: successor(text('templateType', 'Its type.')),
    draft: flag('draft', 'A draft cannot be deployed until it is published.'),
    locked: flag('templateLocked', 'Whether ASM keeps it from being changed.'),
    ...validity('templateValid'),
    allUsersAllowed,
    manageFirmware: flag(
      'manageFirmware',
      "The template's own firmware setting. `deployTemplate` does not follow it, and takes `updateServerFirmware`.",
    ),
    useDefaultCatalog,
    firmwareRepositoryRefId,
    originalTemplateRefId: successor(
      verbatim('originalTemplateId', 'The template that it was copied from.'),
    ),
    appsEnabled: flag('enableApps', 'Whether applications may be added.'),
    clustersEnabled: flag('enableCluster', 'Whether clusters may be added.'),
    serversEnabled: flag('enableServer', 'Whether servers may be added.'),
    storageEnabled: flag('enableStorage', 'Whether storage may be added.'),
    vmsEnabled: flag('enableVMs', 'Whether virtual machines may be added.'),
    wizardPage: int('wizardPageNumber', "The page of ASM's editor that a draft has reached."),
    attachments: texts('attachments', 'The names of attached files.'),
    lastDeployedAt: date('lastDeployedDate', 'When it was last deployed.'),
    ...history,
    inConfiguration: successor(flag('inConfiguration', 'Whether it is still being configured.')),
    ...componentCounts,
  }),
  {
    path: '/ServiceTemplate',
    xmlRoot: 'ServiceTemplate',
    rowBytes: 8000,
    emptyIsBlank: true,
    abridged: {
      parameters: [['full', 'true']],
      looksFull: hasParameters,
      abridge: dropParameters,
      fullRowBytes: 250_000,
    },
    otherProperties: [
      'components',
      'templateValid',
      'firmwareRepository',
      'assignedUsers',
      'networks',
      'firmwareRepositoryId',
    ],
    on: {
      powerflex: {
        filterColumns: {
          name: 'name',
          draft: 'draft',
          locked: 'templateLocked',
          ...HISTORY_USER_COLUMNS,
        },
        sortColumns: { name: 'name', ...HISTORY_USER_COLUMNS, ...HISTORY_DATE_COLUMNS },
      },
    },
  },
);

const { name, description, category, valid, validationMessages } = templates.fields;

export const defaultTemplate = shape(
  'DefaultTemplate',
  'A template that ASM makes up for a device. It is not stored, so it has no id.',
  { name, description, category, valid, validationMessages, components: componentList },
);
