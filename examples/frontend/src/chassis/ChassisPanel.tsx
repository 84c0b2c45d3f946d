import { useQuery } from '@apollo/client/react';
import { ChassisPageDocument } from '../generated/operations';
import { hasCode } from '../shared/errors';
import { HealthLegend } from '../shared/health';
import { Empty } from '../shared/notices';
import { Pager, usePaging } from '../shared/Pager';
import { Panel } from '../shared/Panel';
import { QueryState } from '../shared/QueryState';
import { ChassisCard } from './ChassisCard';
import './chassis.css';

export function ChassisPanel() {
  const paging = usePaging(6);
  const result = useQuery(ChassisPageDocument, { variables: paging.variables, errorPolicy: 'all' });
  // PowerFlex Manager has no chassis.
  if (hasCode(result.error, 'ASM_UNSUPPORTED')) return null;
  return (
    <Panel title="Chassis" className="wide" tools={<HealthLegend />}>
      <QueryState what="chassis" result={result}>
        {({ chassisList }) =>
          chassisList && (
            <>
              {chassisList.nodes.length === 0 && <Empty>ASM manages no chassis.</Empty>}
              <div className="chassis-grid">
                {chassisList.nodes.map((chassis) => (
                  <ChassisCard key={chassis.id} chassis={chassis} />
                ))}
              </div>
              <Pager paging={paging} loading={result.loading} connection={chassisList} />
            </>
          )
        }
      </QueryState>
    </Panel>
  );
}
