import { useQuery } from '@apollo/client/react';
import { useState } from 'react';
import {
  type FormFieldFragment,
  type ParameterInput,
  TemplateFieldsDocument,
} from '../generated/operations';
import { useDebounced } from '../shared/useDebounced';
import { inputOf, keyOf, NAME, type Problem, toProblem } from './parameters';
import { useDeploy } from './useDeploy';

export interface DeployFormProps {
  templateId: string;
  name: string;
  onNameChange(name: string): void;
  onDeployed(deploymentId: string): void;
}

/** The state of a deploy form. The gateway decides which fields apply and what is wrong. */
export function useDeployForm({ templateId, name, onNameChange, onDeployed }: DeployFormProps) {
  const [edits, setEdits] = useState<Record<string, ParameterInput>>({});
  const [problems, setProblems] = useState<Problem[]>([]);
  const [isEditedSinceSent, setEditedSinceSent] = useState(false);
  const [failedTries, setFailedTries] = useState(0);
  const deploy = useDeploy();

  const query = useQuery(TemplateFieldsDocument, {
    variables: { id: templateId, parameters: Object.values(useDebounced(edits)) },
    // The cache would keep the arguments, passwords among them.
    fetchPolicy: 'no-cache',
  });
  const template = (query.data ?? query.previousData)?.template;
  const fields = template?.deploymentParameters?.filter(({ applies }) => applies) ?? [];
  const shown = new Set([NAME, ...fields.map(keyOf)]);
  // A value typed into a field that has since gone is not sent.
  const input = {
    templateId,
    name,
    parameters: fields.flatMap((field) => edits[keyOf(field)] ?? []),
  };

  function noteEdit(key: string) {
    setProblems(problems.filter(({ field }) => field !== key));
    setEditedSinceSent(true);
  }

  async function submit() {
    setProblems([]);
    setEditedSinceSent(false);
    const answer = await deploy.send(input);
    if (answer?.deployment) return onDeployed(answer.deployment.id);
    setProblems(answer?.errors.map((refusal) => toProblem(refusal, name)) ?? []);
    setFailedTries((count) => count + 1);
  }

  return {
    query,
    template,
    fields,
    isSending: deploy.loading,
    failure: deploy.error,
    failedTries,
    setName(value: string) {
      onNameChange(value);
      noteEdit(NAME);
    },
    valueAt: (field: FormFieldFragment) =>
      edits[keyOf(field)]?.value ?? field.parameter.value ?? '',
    setValue(field: FormFieldFragment, value: string) {
      setEdits({ ...edits, [keyOf(field)]: inputOf(field, value) });
      noteEdit(keyOf(field));
    },
    errorAt: (key: string) =>
      problems
        .filter(({ field }) => field === key)
        .map(({ shortMessage }) => shortMessage)
        .join(' '),
    // These are about the input as it was sent. An edit may have mended them, or removed their field.
    otherErrors: isEditedSinceSent ? [] : problems.filter(({ field }) => !shown.has(field ?? '')),
    submit,
    submitAnew() {
      deploy.forgetLastTry(input);
      return submit();
    },
  };
}
