import { useQuery } from '@apollo/client/react';
import { ApplianceTag } from '../appliances/ApplianceTag';
import { useAppliances } from '../appliances/useAppliances';
import { type HitFragment, SearchDocument } from '../generated/operations';
import { HealthBadge } from '../shared/health';
import { Empty } from '../shared/notices';
import { QueryState } from '../shared/QueryState';
import { distinct, placeOf, typeOf } from './hits';

const SHOWN = 20;

function HitRow({ node, path, value }: HitFragment) {
  const { areSeveral } = useAppliances();
  return (
    <tr>
      <th scope="row">{('name' in node && node.name) || node.refId}</th>
      {areSeveral && <td>{'appliance' in node && <ApplianceTag appliance={node.appliance} />}</td>}
      <td>{typeOf(node)}</td>
      <td>{'health' in node && <HealthBadge health={node.health} />}</td>
      <td>
        <code>{value}</code> <small>{placeOf(path)}</small>
      </td>
    </tr>
  );
}

function HitTable({ hits }: { hits: HitFragment[] }) {
  const { areSeveral } = useAppliances();
  return (
    <div className="table">
      <table>
        <thead>
          <tr>
            <th scope="col">Name</th>
            {areSeveral && <th scope="col">Appliance</th>}
            <th scope="col">Type</th>
            <th scope="col">Health</th>
            <th scope="col">Match</th>
          </tr>
        </thead>
        <tbody>
          {hits.slice(0, SHOWN).map((hit) => (
            <HitRow key={hit.node.id} {...hit} />
          ))}
        </tbody>
      </table>
      {hits.length > SHOWN && (
        <p className="more">More match. These are the best {SHOWN}, so type more to narrow them.</p>
      )}
    </div>
  );
}

export function SearchResults({ text }: { text: string }) {
  const result = useQuery(SearchDocument, {
    // Each thing may come twice, and one more tells whether there are more.
    variables: { text, first: 2 * SHOWN + 1 },
    errorPolicy: 'all',
    fetchPolicy: 'network-only',
  });
  return (
    <QueryState what="matches" result={result}>
      {({ search: hits }) =>
        hits &&
        (hits.length > 0 ? <HitTable hits={distinct(hits)} /> : <Empty>Nothing matches.</Empty>)
      }
    </QueryState>
  );
}
