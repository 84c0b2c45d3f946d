import { useState } from 'react';
import { Panel } from '../shared/Panel';
import { useDebounced } from '../shared/useDebounced';
import { type Choices, DeviceFilters, toFilter } from './DeviceFilters';
import { DeviceList } from './DeviceList';
import { useFreshDevices } from './useFreshDevices';
import './devices.css';

export function DevicePanel() {
  const [choices, setChoices] = useState<Choices>({
    text: '',
    kind: '',
    health: '',
    appliance: '',
  });
  useFreshDevices();
  const filter = toFilter({ ...choices, text: useDebounced(choices.text) });
  return (
    <Panel title="Devices" tools={<DeviceFilters choices={choices} onChange={setChoices} />}>
      {/* A cursor belongs to its filter, so a new filter starts a new list. */}
      <DeviceList key={JSON.stringify(filter)} filter={filter} />
    </Panel>
  );
}
