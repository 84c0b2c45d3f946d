import { MissingNotice } from './appliances/MissingNotice';
import { ChassisPanel } from './chassis/ChassisPanel';
import { DeployPanel } from './deploy/DeployPanel';
import { DevicePanel } from './devices/DevicePanel';
import { SearchPanel } from './search/SearchPanel';

export function App() {
  return (
    <>
      <header className="masthead">
        <h1>Estate</h1>
        <span>asm-gateway example</span>
        <a href="/graphql">GraphiQL</a>
      </header>
      <main>
        <MissingNotice />
        <SearchPanel />
        <ChassisPanel />
        <DevicePanel />
        <DeployPanel />
      </main>
    </>
  );
}
