import { useQuery } from '@apollo/client/react';
import { useState } from 'react';
import { useAppliances } from '../appliances/useAppliances';
import { PublishedTemplatesDocument } from '../generated/operations';
import { Empty } from '../shared/notices';
import { QueryState } from '../shared/QueryState';
import { DeployForm } from './DeployForm';
import { Field } from './Field';

/** A choice of template, and its form. The name is held here, so that it outlasts that choice. */
export function NewDeployment({ onDeployed }: { onDeployed(deploymentId: string): void }) {
  const result = useQuery(PublishedTemplatesDocument);
  const { areSeveral } = useAppliances();
  const [chosenId, setChosenId] = useState<string>();
  const [name, setName] = useState('');
  return (
    <QueryState what="templates" result={result}>
      {({ templates }) => {
        const templateId = chosenId ?? templates?.nodes[0]?.id;
        if (!templateId) return <Empty>No template is published.</Empty>;
        return (
          <>
            <Field label="Template">
              {(control) => (
                <select
                  {...control}
                  value={templateId}
                  onChange={({ target }) => setChosenId(target.value)}
                >
                  {templates?.nodes.map((each) => (
                    <option key={each.id} value={each.id}>
                      {areSeveral ? `${each.name} (${each.appliance?.key})` : each.name}
                    </option>
                  ))}
                </select>
              )}
            </Field>
            {/* The id is global, so the form's choices and the deployment are its appliance's. */}
            <DeployForm
              key={templateId}
              templateId={templateId}
              name={name}
              onNameChange={setName}
              onDeployed={onDeployed}
            />
          </>
        );
      }}
    </QueryState>
  );
}
