import { z } from 'zod';
import { ENTITIES } from '../../asm/resources/index.js';
import {
  type APPLIANCE_DEFINITIONS,
  type ApplianceSettingName,
  type ApplianceValues,
  ENTRY_SETTINGS,
} from '../appliance-definitions.js';
import { BUILT_IN_ROLES, CHANGE_KINDS, NO_CONFIG } from '../config.js';
import { typeNameOf } from '../mirror.js';

export const CONFIG_VERSION = 1;

export const TYPES = new Map(ENTITIES.map((resource) => [typeNameOf(resource), resource]));

/** What an issue carries about a name that is none of those known. */
export interface UnknownName {
  kind: string;
  known: readonly string[];
}

const text = z.string({
  error: ({ input }) =>
    typeof input === 'number' || typeof input === 'boolean'
      ? `is read as a ${typeof input}. Put it in quotes`
      : 'must be text',
});
const label = text.refine((name) => /^\P{Cc}+$/u.test(name) && name === name.trim(), {
  error: 'must be one line of text, with no control character and no space around it',
});

const nameOf = (kind: string, known: readonly string[]) =>
  text
    .refine((name) => known.includes(name), { params: { kind, known } satisfies UnknownName })
    .meta({ enum: [...known] });

const list = <Item extends z.ZodType>(item: Item) =>
  z.array(item, { error: 'must be a list, as in [a, b]' }).readonly();

const mapping = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.strictObject(shape, {
    // For an unknown key, this is the list in which the nearest is looked for.
    error: ({ code }) =>
      code === 'unrecognized_keys'
        ? Object.keys(shape).join(', ')
        : `must be a mapping with the keys ${Object.keys(shape).join(', ')}`,
  });

const SECRET_FORMS = 'must be { env: NAME }, { file: PATH } or the text itself';

export const secretForm = z
  .union(
    [
      text,
      mapping({
        env: text.min(1, { error: 'is empty' }).optional().describe('An environment variable.'),
        file: text
          .min(1, { error: 'is empty' })
          .optional()
          .describe("A file. A relative path starts from the config file's folder."),
      })
        .refine(({ env, file }) => (env === undefined) !== (file === undefined), {
          error: SECRET_FORMS,
          when: ({ issues }) => issues.length === 0,
        })
        .meta({ minProperties: 1, maxProperties: 1 }),
    ],
    {
      error: ({ input }) =>
        typeof input === 'number' ? 'is read as a number. Put it in quotes' : SECRET_FORMS,
    },
  )
  .describe('{ env: NAME }, { file: PATH } or the text itself.');

const TIME = /^(\d{4}-\d\d-\d\d)(?:[Tt ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?([Zz]|[+-]\d\d:?\d\d))?$/;
const NOT_A_TIME =
  'must be a date, as in 2027-06-01, or a time with its zone, as in 2027-06-01T12:00:00Z';

const time = z
  .string({ error: NOT_A_TIME })
  .regex(TIME, { error: NOT_A_TIME })
  .transform((given, context) => {
    const [, day, clock = '00:00', zone = 'Z'] = TIME.exec(given) ?? [];
    const ms = Date.parse(`${day}T${clock}${zone.toUpperCase()}`);
    // Date.parse takes 30 February for a day in March.
    if (Number.isNaN(ms) || !z.iso.date().safeParse(day).success)
      context.addIssue({ code: 'custom', message: 'is a day or a time that does not exist' });
    return ms;
  });

const someOf = <Item extends z.ZodType>(item: Item) =>
  list(item)
    .refine(({ length }) => length > 0, 'is empty')
    .meta({ minItems: 1 });

const seconds = (max: number) => {
  const error = `must be a number of seconds, above 0 and at most ${max}`;
  return z.number({ error }).positive({ error }).max(max, { error });
};

export const webhookForm = mapping({
  name: label.describe('Its place in the log is kept under this name.'),
  url: secretForm.describe('An http or https URL, given as any secret is.'),
  secret: z
    .union([...secretForm.options, someOf(secretForm)], {
      error: `${SECRET_FORMS}, or a list of those`,
    })
    .describe('`whsec_` and the base64 of 24 to 64 bytes. Several rotate a secret.'),
  // A name without a value is refused later, in words that do not repeat it.
  headers: z
    .record(z.string(), z.union([...secretForm.options, z.null()], { error: SECRET_FORMS }), {
      error: 'must be a mapping from names to values',
    })
    .optional()
    .describe('Headers for every request. A value is given as any secret is.'),
  appliances: someOf(text)
    .optional()
    .describe('The keys of the appliances to tell of. All by default.'),
  types: someOf(nameOf('type', [...TYPES.keys()]))
    .optional()
    .describe('The types to tell of. By default, all that are recorded.'),
  kinds: someOf(nameOf('kind', CHANGE_KINDS))
    .optional()
    .describe('The kinds of change to tell of. By default all, or with `fields` only CHANGED.'),
  fields: someOf(text).optional().describe('A CHANGED entity must differ in one of these.'),
  filter: z
    .record(z.string(), z.unknown(), { error: 'must be a mapping, as in { health: { eq: RED } }' })
    .optional()
    .describe("The type's own filter, without links, on the state that the change left."),
  timeoutSeconds: seconds(120).default(20).describe('How long to wait for a reply.'),
  retrySeconds: someOf(seconds(86_400))
    .default([5, 30, 120, 300, 900, 1800, 3600])
    .describe('The wait after each failure in a row. The last is repeated.'),
});

type Defined = typeof APPLIANCE_DEFINITIONS;
type EntryValue<Name extends ApplianceSettingName> = Defined[Name] extends { secret: boolean }
  ? z.input<typeof secretForm>
  : ApplianceValues[Name];
type EntryShape = {
  [Name in ApplianceSettingName as Name extends `asm${infer Option}`
    ? Uncapitalize<Option>
    : never]: z.ZodOptional<z.ZodType<EntryValue<Name>, EntryValue<Name>>>;
};

const entryShape = Object.fromEntries(
  ENTRY_SETTINGS.map(({ option, env, description, schema, secret, isShared }) => {
    // A default would hide that the entry leaves the setting out.
    const form = secret ? secretForm : schema instanceof z.ZodDefault ? schema.unwrap() : schema;
    const note = isShared ? `By default, ${env}` : `Like ${env}, which it does not inherit`;
    return [option, z.optional(form).describe(`${description}. ${note}.`)];
  }),
) as EntryShape;

export const applianceForm = mapping({
  key: text
    .regex(/^[\w-]+$/, { error: 'must be made of letters, digits, _ and -' })
    .describe('Its name in the graph. Global ids and the history depend on it.'),
  ...entryShape,
  url: text.regex(/\S/, { error: 'is empty' }).describe('A host or URL, with or without /Api/V1.'),
});

/**
 * The config file. `roles` and `appliances` are the names that a given file has: without them, as
 * for an editor, any name passes.
 */
export function configForm(
  mutations: readonly string[],
  roles?: readonly string[],
  appliances?: readonly string[],
) {
  const roleName = roles ? nameOf('role', roles) : text;
  const role = mapping({
    mutations: z
      .union([z.literal('all'), list(nameOf('mutation', mutations))], {
        error: 'must be all, or a list of mutations, as in [deployTemplate]',
      })
      .optional()
      .describe('The mutations that it may run, or `all`. None by default.'),
    hide: list(nameOf('type', [...TYPES.keys()]))
      .optional()
      .describe('The types that it may not see.'),
    appliances: someOf(appliances ? nameOf('appliance', appliances) : text)
      .optional()
      .describe('The keys of the only appliances that it may use. All by default.'),
  });
  const newRoleName = label.refine((name) => !BUILT_IN_ROLES.has(name), {
    error: 'is built in, and cannot be redefined. Give your role another name',
  });
  const token = mapping({
    name: label.describe('Who holds it. Two secrets may share a name.'),
    role: roleName.describe('`read`, `write` or one of `roles`.'),
    secret: secretForm,
    expiresAt: time.optional().describe('A time with its zone, or a date, which means 00:00 UTC.'),
  });
  const oidc = mapping({
    rolesClaim: label
      .optional()
      .meta({ default: NO_CONFIG.oidc.rolesClaim })
      .describe("The claim with the issuer's roles, or a path such as `realm_access.roles`."),
    roles: z
      .record(
        z.string(),
        z.union([roleName, list(roleName).refine(({ length }) => length > 0, 'names no role')], {
          error: 'must be a role, or a list of roles',
        }),
        { error: "must be a mapping from the issuer's roles to ours" },
      )
      .nullish()
      .describe("Our role or roles for each of the issuer's. Several add up."),
    defaultRole: roleName
      .optional()
      .meta({ default: NO_CONFIG.oidc.defaultRole })
      .describe('The role of a token that has none of those.'),
  });
  // A section whose entries are all commented out is null.
  return mapping({
    $schema: text.optional().describe('For editors. The gateway does not read it.'),
    version: z
      .literal(CONFIG_VERSION, { error: `must be the number ${CONFIG_VERSION}` })
      .optional()
      .describe("The number of this file's format."),
    roles: z
      .record(newRoleName, role, { error: 'must be a mapping from names to roles' })
      .nullish()
      .describe('Roles by name, besides the built-in `read` and `write`.'),
    tokens: z
      .array(token, { error: 'must be a list, with a "- " before each token' })
      .readonly()
      .nullish()
      .describe('Bearer tokens that act through the service account.'),
    oidc: oidc.nullish().describe("The roles of GATEWAY_OIDC_ISSUER's tokens."),
    appliances: z
      .array(applianceForm, { error: 'must be a list, with a "- " before each appliance' })
      .readonly()
      .nullish()
      .describe('The appliances to serve, besides that of ASM_URL, whose key is `default`.'),
    webhooks: z
      .array(webhookForm, { error: 'must be a list, with a "- " before each webhook' })
      .readonly()
      .nullish()
      .describe('Receivers of the changes that the history records.'),
  }).meta({ title: 'The config file of asm-gateway' });
}

/** What the config file holds. */
export type ConfigFile = z.input<ReturnType<typeof configForm>>;
