import { useRef } from 'react';
import { flushSync } from 'react-dom';
import { Panel } from '../shared/Panel';
import { useUrlParameter } from '../shared/useUrlParameter';
import { NewDeployment } from './NewDeployment';
import { Progress } from './Progress';
import './deploy.css';

export function DeployPanel() {
  const [deploymentId, setDeploymentId] = useUrlParameter('deployment');
  const panel = useRef<HTMLElement>(null);

  // The button that was pressed goes with its view, so the panel takes the focus.
  function follow(id: string | null) {
    flushSync(() => setDeploymentId(id));
    panel.current?.focus();
  }

  return (
    <Panel title="Deploy" ref={panel}>
      {deploymentId ? (
        <>
          <Progress id={deploymentId} />
          <button type="button" onClick={() => follow(null)}>
            Deploy another
          </button>
        </>
      ) : (
        <NewDeployment onDeployed={follow} />
      )}
    </Panel>
  );
}
