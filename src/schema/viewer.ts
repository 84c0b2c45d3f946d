import { builder } from './builder.js';
import type { Viewer } from './context.js';
import { NEED_NO_ROLE } from './mutations/declare/needs.js';
import { EntityType } from './node.js';

const ViewerType = builder.objectRef<Viewer>('Viewer').implement({
  description: 'The caller, as the gateway knows it.',
  fields: (t) => ({
    name: t.exposeString('name', {
      nullable: false,
      description:
        "A token's name, an ASM user name, a JWT's subject, the name that `authenticate` gave, or `anonymous`.",
    }),
    roles: t.stringList({
      nullable: false,
      description:
        "Its roles in the gateway. An ASM login has `write`, and ASM's own roles limit it further.",
      resolve: ({ rights }) => rights.roles,
    }),
    mutations: t.stringList({
      nullable: false,
      description:
        'The mutations that its roles let it call on the appliances in scope, in alphabetical order. `login` and `logout` need no role, and are left out.',
      resolve: ({ rights }, _args, { appliances }, { schema }) =>
        Object.keys(schema.getMutationType()?.getFields() ?? {})
          .filter((name) => !NEED_NO_ROLE.includes(name))
          .filter((name) => appliances.some(({ appliance }) => rights.mayRun(name, appliance)))
          .sort(),
    }),
    appliances: t.exposeStringList('appliances', {
      nullable: false,
      description: 'The keys of the appliances that it may use. An ASM login has only its own.',
    }),
    hiddenTypes: t.field({
      type: [EntityType],
      nullable: false,
      description: 'The types that it may not see.',
      resolve: ({ rights }) => [...rights.hidden].map(({ name }) => name).sort(),
    }),
    expiresAt: t.expose('expiresAt', {
      type: 'DateTime',
      description: 'When its token ends. Null if that has no end.',
    }),
  }),
});

builder.queryField('viewer', (t) =>
  t.field({
    type: ViewerType,
    nullable: false,
    description: 'Who is calling, and what it may do.',
    resolve: (_, _args, context) => context.readViewer(),
  }),
);
