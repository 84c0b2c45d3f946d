import { Fragment, useState } from 'react';
import { ApplianceTag } from '../appliances/ApplianceTag';
import { useAppliances } from '../appliances/useAppliances';
import type { DeviceRowFragment } from '../generated/operations';
import { HealthBadge } from '../shared/health';
import { StatusBadge } from '../shared/StatusBadge';
import { DeviceTimeline } from './DeviceTimeline';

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
  const [openId, setOpenId] = useState<string>();
  const { areSeveral } = useAppliances();
  return (
    <div className="table">
      <table>
        <thead>
          <tr>
            <th scope="col">Name</th>
            {areSeveral && <th scope="col">Appliance</th>}
            <th scope="col">Service tag</th>
            <th scope="col">Model</th>
            <th scope="col">Health</th>
            <th scope="col">Deployment</th>
          </tr>
        </thead>
        <tbody>
          {devices.map((device) => (
            <Fragment key={device.id}>
              <tr>
                <th scope="row">
                  <button
                    type="button"
                    className="opener"
                    title="Show its changes"
                    aria-expanded={device.id === openId}
                    onClick={() => setOpenId(device.id === openId ? undefined : device.id)}
                  >
                    {device.name}
                  </button>
                </th>
                {areSeveral && (
                  <td>
                    <ApplianceTag appliance={device.appliance} />
                  </td>
                )}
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
              {device.id === openId && (
                <tr>
                  <td colSpan={areSeveral ? 6 : 5}>
                    <section aria-label={`Changes of ${device.name}`}>
                      <DeviceTimeline id={device.id} />
                    </section>
                  </td>
                </tr>
              )}
            </Fragment>
          ))}
        </tbody>
      </table>
    </div>
  );
}
