import { useQuery } from '@apollo/client/react';
import { useState } from 'react';
import { useAppliances } from '../appliances/useAppliances';
import { PublishedTemplatesDocument } from '../generated/operations';
import { Empty } from '../shared/notices';
import { Panel } from '../shared/Panel';
import { QueryState } from '../shared/QueryState';
import { DeployForm } from './DeployForm';
import { Field } from './Field';
import { Progress } from './Progress';
import './deploy.css';

export function DeployPanel() {
  const result = useQuery(PublishedTemplatesDocument);
  const { areSeveral } = useAppliances();
  const [chosenId, setChosenId] = useState<string>();
  const [deploymentId, setDeploymentId] = useState<string>();

  if (deploymentId)
    return (
      <Panel title="Deploy">
        <Progress id={deploymentId} />
        <button type="button" onClick={() => setDeploymentId(undefined)}>
          Deploy another
        </button>
      </Panel>
    );

  return (
    <Panel title="Deploy">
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
                    {templates?.nodes.map(({ id, name, appliance }) => (
                      <option key={id} value={id}>
                        {areSeveral ? `${name} (${appliance?.key})` : name}
                      </option>
                    ))}
                  </select>
                )}
              </Field>
              {/* The id is global, so the form's choices and the deployment are its appliance's. */}
              <DeployForm key={templateId} templateId={templateId} onDeployed={setDeploymentId} />
            </>
          );
        }}
      </QueryState>
    </Panel>
  );
}
