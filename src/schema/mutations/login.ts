import { codeOf } from '../../base/errors.js';
import { builder } from '../builder.js';
import type { IssuedToken } from '../context.js';
import { ActionPayload } from './declare/payloads.js';

const LoginInput = builder.inputType('LoginInput', {
  description: 'An ASM account.',
  fields: (t) => ({
    username: t.string({ required: true, description: 'The user name.' }),
    password: t.string({ required: true, description: 'The password.' }),
    domain: t.string({ description: "The domain, if it is not the appliance's ASM_DOMAIN." }),
  }),
});

const LoginPayload = builder.objectRef<IssuedToken>('LoginPayload').implement({
  description: 'A token with which to act as an ASM user.',
  fields: (t) => ({
    token: t.exposeString('token', {
      nullable: false,
      description: 'Send it as `Authorization: Bearer …`.',
    }),
    expiresAt: t.expose('expiresAt', {
      type: 'DateTime',
      nullable: false,
      description: 'When it stops working.',
    }),
  }),
});

builder.mutationField('login', (t) =>
  t.field({
    type: LoginPayload,
    description:
      "Checks an account with ASM and seals it into a token, so that ASM's roles apply. With several appliances, `appliance` must name the one that it is for. A wrong password is UNAUTHENTICATED.",
    args: { input: t.arg({ type: LoginInput, required: true, description: 'The account.' }) },
    resolve: (_, { input }, context) => context.logIn(input),
  }),
);

builder.mutationField('logout', (t) =>
  t.field({
    type: ActionPayload,
    description:
      'Ends the token from `login` that this request carries, with its subscriptions and exports. Any other caller is FORBIDDEN.',
    resolve: async (_, _args, context) => {
      let outcome = 'done';
      try {
        await context.logOut();
        return { problems: [] };
      } catch (error) {
        outcome = codeOf(error);
        throw error;
      } finally {
        const appliance = context.isSpanning ? undefined : context.appliance;
        context.audit({ operation: 'logout', appliance, target: null, outcome });
      }
    },
  }),
);
