import { useSubscription } from '@apollo/client/react';
import { DeploymentProgressDocument } from '../generated/operations';
import { Empty, Failure, Loading } from '../shared/notices';
import { StatusBadge } from '../shared/StatusBadge';

export function Progress({ id }: { id: string }) {
  const { data, error, restart } = useSubscription(DeploymentProgressDocument, {
    variables: { id },
  });
  if (error) return <Failure error={error} onRetry={restart} />;
  if (!data) return <Loading what="progress" />;
  const deployment = data.deploymentChanged;
  if (!deployment) return <Empty>The deployment has been removed.</Empty>;

  const members = deployment.members ?? [];
  const done = members.filter(({ status }) => status === 'COMPLETE').length;
  return (
    <div className="progress">
      <header aria-live="polite">
        <h3>{deployment.name}</h3>
        <StatusBadge status={deployment.status} />
      </header>
      <progress aria-label="Components deployed" value={done} max={members.length || 1} />
      <ul aria-label="Components">
        {members.map(({ componentId, component, device, status }) => (
          <li key={`${componentId} ${device?.id}`}>
            <span>
              {component?.name} <small>{device?.name}</small>
            </span>
            <StatusBadge status={status} />
          </li>
        ))}
      </ul>
      <p role="log">
        {deployment.log?.map(({ message }) => message).join('\n') || 'Waiting for ASM to begin.'}
      </p>
    </div>
  );
}
