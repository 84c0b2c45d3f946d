import { existsSync, readdirSync, readFileSync } from 'node:fs';

/** Recordings and the list of operations are not ours to ship. Tests that need them are skipped without them. */
const REFERENCE = new URL('../../../shared/asm/', import.meta.url);

export const hasReference = existsSync(REFERENCE);
export const referenceText = (name) => readFileSync(new URL(name, REFERENCE), 'utf8');
export const sampleText = (name) => referenceText(`samples/${name}`);
export const sample = (name) => JSON.parse(sampleText(name));

/** The further samples of PowerFlex Manager, as seen from the others. */
export const MORE = '../../powerflex/samples/';

export const sampleNames = () =>
  ['', MORE].flatMap((folder) =>
    readdirSync(new URL(`samples/${folder}`, REFERENCE), { recursive: true })
      .filter((name) => /\.(json|xml)$/.test(name))
      .map((name) => folder + name),
  );

export const DEPLOYMENT_SAMPLES = [
  ...[
    'blades',
    'new-rack',
    'error',
    'teardown',
    'teardown-two-servers',
    'migration',
    'entry-maps',
    'storage-2016',
    '2014',
  ].map((name) => `asm-8/deployment-${name}.json`),
  'powerflex-4/deployment-list.json',
];

export const sampleDeployment = (name) => [sample(name)].flat()[0];

export const parametersIn = (template) =>
  template.components.flatMap((component) =>
    (component.resources ?? []).flatMap((resource) =>
      (resource.parameters ?? []).map((parameter) => ({ component, resource, parameter })),
    ),
  );
