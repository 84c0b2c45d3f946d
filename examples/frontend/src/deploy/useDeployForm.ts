import { useMutation, useQuery } from '@apollo/client/react';
import { useState } from 'react';
import {
  DeployDocument,
  type FormFieldFragment,
  type ParameterInput,
  type RefusalFragment,
  TemplateFieldsDocument,
} from '../generated/operations';
import { useDebounced } from '../shared/useDebounced';
import { useIdempotencyKey } from '../shared/useIdempotencyKey';
import { fieldOf, inputOf, keyOf, NAME, shortMessage } from './parameters';

/** The state of a deploy form. The gateway decides which fields apply and what is wrong. */
export function useDeployForm(templateId: string, onDeployed: (id: string) => void) {
  const [name, setName] = useState('');
  const [edits, setEdits] = useState<Record<string, ParameterInput>>({});
  const [refusals, setRefusals] = useState<RefusalFragment[]>([]);

  const query = useQuery(TemplateFieldsDocument, {
    variables: { id: templateId, parameters: Object.values(useDebounced(edits)) },
    // The cache would keep the arguments, passwords among them.
    fetchPolicy: 'no-cache',
  });
  const keys = useIdempotencyKey();
  const [deploy, deploying] = useMutation(DeployDocument, {
    onCompleted({ deployTemplate }) {
      keys.answered();
      setRefusals(deployTemplate?.errors ?? []);
      if (deployTemplate?.deployment) onDeployed(deployTemplate.deployment.id);
    },
  });

  const template = (query.data ?? query.previousData)?.template;
  const fields = template?.deploymentParameters?.filter(({ applies }) => applies) ?? [];
  const shown = new Set([NAME, ...fields.map(keyOf)]);
  const clearErrors = (key: string) =>
    setRefusals(refusals.filter((each) => fieldOf(each) !== key));

  return {
    query,
    deploying,
    template,
    fields,
    name,
    setName(value: string) {
      setName(value);
      clearErrors(NAME);
    },
    valueAt: (field: FormFieldFragment) =>
      edits[keyOf(field)]?.value ?? field.parameter.value ?? '',
    setValue(field: FormFieldFragment, value: string) {
      setEdits({ ...edits, [keyOf(field)]: inputOf(field, value) });
      clearErrors(keyOf(field));
    },
    errorAt: (key: string) =>
      refusals
        .filter((each) => fieldOf(each) === key)
        .map(shortMessage)
        .join(' '),
    otherErrors: refusals.filter((each) => !shown.has(fieldOf(each) ?? '')),
    submit() {
      // A value typed into a field that has since gone is not sent.
      const parameters = fields.flatMap((field) => edits[keyOf(field)] ?? []);
      const input = { templateId, name, parameters };
      const headers = { 'idempotency-key': keys.keyFor(input) };
      // A failure arrives in `deploying.error`.
      deploy({ variables: { input }, context: { headers } }).catch(() => undefined);
    },
  };
}
