import { builder } from '../builder.js';
import type { IssuedToken } from '../context.js';

const LoginInput = builder.inputType('LoginInput', {
  description: 'An ASM account.',
  fields: (t) => ({
    username: t.string({ required: true, description: 'The user name.' }),
    password: t.string({ required: true, description: 'The password.' }),
    domain: t.string({ description: "The domain, if it is not the gateway's ASM_DOMAIN." }),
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
      "Checks an account with ASM and seals it into a token, so that ASM's roles apply. A wrong password is UNAUTHENTICATED.",
    args: { input: t.arg({ type: LoginInput, required: true, description: 'The account.' }) },
    resolve: (_, { input }, context) => context.logIn(input),
  }),
);
