import { useApolloClient, useReactiveVar } from '@apollo/client/react';
import { missingByQuery } from './missing';
import './appliances.css';

export function MissingNotice() {
  const client = useApolloClient();
  const keys = [...new Set(Object.values(useReactiveVar(missingByQuery)).flat())].sort();
  if (keys.length === 0) return null;
  const retry = () => {
    missingByQuery({});
    // The cached pages lack those appliances too. A failure arrives in each panel's own result.
    client.resetStore().catch(() => undefined);
  };
  return (
    <div className="failure missing" role="alert">
      <span>No answer from {keys.join(', ')}. Lists and totals cover only the others.</span>
      <button type="button" onClick={retry}>
        Try again
      </button>
    </div>
  );
}
