import type { DeviceRowFragment } from '../generated/operations';
import { HealthBadge } from '../shared/health';
import { StatusBadge } from '../shared/StatusBadge';

function Deployments({ deployments }: Pick<DeviceRowFragment, 'deployments'>) {
  // Null means that the field failed, which is not the same as an empty list.
  if (!deployments) return <small>Not available</small>;
  const [only, ...more] = deployments;
  if (!only) return <small>None</small>;
  if (more.length > 0) return `${deployments.length} deployments`;
  return (
    <>
      {only.name} <StatusBadge status={only.status} />
    </>
  );
}

export function DeviceTable({ devices }: { devices: DeviceRowFragment[] }) {
  return (
    <div className="table">
      <table>
        <thead>
          <tr>
            <th scope="col">Name</th>
            <th scope="col">Service tag</th>
            <th scope="col">Model</th>
            <th scope="col">Health</th>
            <th scope="col">Deployment</th>
          </tr>
        </thead>
        <tbody>
          {devices.map((device) => (
            <tr key={device.id}>
              <th scope="row">{device.name}</th>
              <td>
                <code>{device.serviceTag}</code>
              </td>
              <td>{device.model}</td>
              <td title={device.healthMessage ?? undefined}>
                <HealthBadge health={device.health} />
              </td>
              <td>
                <Deployments deployments={device.deployments} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
