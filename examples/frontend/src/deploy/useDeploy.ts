import { CombinedGraphQLErrors } from '@apollo/client';
import { useMutation } from '@apollo/client/react';
import { DeployDocument, type DeployTemplateInput } from '../generated/operations';
import { hasCode } from '../shared/errors';
import { useIdempotencyKey } from '../shared/useIdempotencyKey';

/** Whether ASM itself answered that it failed. Any other error may hide a write that was made. */
const isAnswerOfAsm = (error: unknown) =>
  CombinedGraphQLErrors.is(error) &&
  !hasCode(error, 'ASM_OUTCOME_UNKNOWN') &&
  error.errors.every(({ path, extensions }) => path?.length === 1 && extensions?.asm);

/** Deploys an input at most once, for as long as the outcome of the last try is not known. */
export function useDeploy() {
  const keys = useIdempotencyKey();
  const [mutate, { loading, error }] = useMutation(DeployDocument);
  return {
    loading,
    error,
    /** Allows one more write, once the user has seen that the last was not made. */
    forgetLastTry: keys.forget,
    /** Gives nothing after a failure, which arrives in `error`. */
    async send(input: DeployTemplateInput) {
      const headers = { 'idempotency-key': keys.keyFor(input) };
      try {
        const { data } = await mutate({ variables: { input }, context: { headers } });
        keys.forget(input);
        return data?.deployTemplate;
      } catch (failure) {
        if (isAnswerOfAsm(failure)) keys.forget(input);
        return undefined;
      }
    },
  };
}
