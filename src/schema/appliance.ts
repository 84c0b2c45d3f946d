import { productOf, readRelease, supportedFeatures } from '../asm/features.js';
import { FEATURE_LIST } from '../asm/product.js';
import { applianceShape } from '../asm/resources/appliance.js';
import { job, readJob } from '../asm/resources/job.js';
import { isOutage } from './appliances/failure.js';
import { fromAppliance } from './appliances/origin.js';
import { requireReachable, withShortTimeout } from './appliances/reach.js';
import { builder } from './builder.js';
import type { Context } from './context.js';
import { typeOf } from './derive/shapes.js';

const ProductType = builder.enumType('Product', {
  description: 'A kind of appliance.',
  values: {
    ASM: { description: 'Active System Manager.' },
    POWERFLEX_MANAGER: { description: 'Its successor. Version 3 supports what ASM does.' },
    UNKNOWN: { description: 'It is down, and has not been reached since the gateway started.' },
  },
});

const Feature = builder.enumType('ApplianceFeature', {
  description:
    'Something that not every appliance has. Without it, its lists and writes fail with ASM_UNSUPPORTED.',
  values: Object.fromEntries(
    FEATURE_LIST.map(([value, { subject }]) => [
      value,
      { value, description: `It supports ${subject}.` },
    ]),
  ),
});

const UNKNOWN = { id: 'UNKNOWN', name: 'Unknown' } as const;

const unlessDown = <Value, Otherwise>(context: Context, work: Promise<Value>, other: Otherwise) =>
  withShortTimeout(context, work).catch((error) => {
    if (isOutage(error)) return other;
    throw error;
  });

/** Its fields cannot be null, and one appliance that is down must not fail the list of all. */
function productFor(context: Context) {
  const { client } = context.loaders;
  return client.appliance.sessions.product ?? unlessDown(context, productOf(client), UNKNOWN);
}

export const Appliance = typeOf(applianceShape);

builder.objectFields(Appliance, (t) => ({
  product: t.field({
    resolve: async (_, __, context) => (await productFor(context)).id,
    type: ProductType,
    nullable: false,
    description: 'What it is, as its login shows.',
  }),
  name: t.string({
    resolve: async (_, __, context) => (await productFor(context)).name,
    nullable: false,
    description: 'The name of the product.',
  }),
  reachable: t.boolean({
    nullable: false,
    description: 'Whether it answers a small call now, within five seconds.',
    resolve: (_, __, context) =>
      unlessDown(
        context,
        requireReachable(context).then(() => true),
        false,
      ),
  }),
  version: t.string({
    description:
      'Such as `4.6.0.0`. Null on ASM 8 and PowerFlex Manager 3, where no way to read it is known.',
    resolve: async (_, __, { loaders }) => (await readRelease(loaders.client))?.version,
  }),
  build: t.string({
    description: 'The build of that version.',
    resolve: async (_, __, { loaders }) => (await readRelease(loaders.client))?.build,
  }),
  supports: t.field({
    type: [Feature],
    description:
      'What it has. PowerFlex Manager 4 and later are asked about six of these, with one small call each.',
    resolve: (_, __, { loaders }) => supportedFeatures(loaders.client),
  }),
}));

const Job = typeOf(job);

builder.queryFields((t) => ({
  appliance: t.field({
    type: Appliance,
    description: 'The product, its version and what it supports.',
    resolve: async (_, __, { loaders: { client } }) => {
      await productOf(client);
      return client.appliance.row;
    },
  }),
  appliances: t.field({
    type: [Appliance],
    nullable: false,
    description: 'The appliances that this request is for, whether or not they answer.',
    resolve: (_, __, { inScope }) =>
      inScope.map(({ appliance, loaders }) =>
        fromAppliance(appliance, loaders.client.appliance.row),
      ),
  }),
  job: t.field({
    type: Job,
    description: 'A job, or null if there is none. Only on PowerFlex Manager 4 and later.',
    args: { name: t.arg.string({ required: true, description: 'Its name.' }) },
    resolve: (_, { name }, { loaders }) => readJob(loaders.client, name),
  }),
}));
