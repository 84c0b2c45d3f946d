import { useState } from 'react';
import { Panel } from '../shared/Panel';
import { SearchResults } from './SearchResults';
import './search.css';

export function SearchPanel() {
  const [typed, setTyped] = useState('');
  const [asked, setAsked] = useState({ text: '', turn: 0 });
  const ask = (text: string) => setAsked(({ turn }) => ({ text: text.trim(), turn: turn + 1 }));
  // Without the mirror, each search reads the whole estate. So it waits for Enter.
  const form = (
    <search className="search">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          ask(typed);
        }}
      >
        <input
          type="search"
          aria-label="Search the estate"
          placeholder="Name, service tag, address, model, serial number or MAC address"
          value={typed}
          onChange={({ target }) => {
            setTyped(target.value);
            if (target.value === '') ask('');
          }}
        />
        <button type="submit">Search</button>
      </form>
    </search>
  );
  return (
    <Panel title="Search" className="wide" tools={form}>
      {asked.text && <SearchResults key={asked.turn} text={asked.text} />}
    </Panel>
  );
}
