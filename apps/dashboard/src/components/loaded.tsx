import type { ReactNode } from 'react';
import type { Resource } from '../api/use-api.js';
import { useIsLive } from '../live/use-plant.js';
import { MessagePanel } from './message-panel.js';
import './loaded.css';

interface Props<Data> {
  resource: Resource<Data>;
  children: (data: Data) => ReactNode;
}

/** A resource's content, or why there is none. Content that could not be renewed is faded, and says so. */
export function Loaded<Data>({ resource: { data, error, reload }, children }: Props<Data>): ReactNode {
  const live = useIsLive();
  const again = (
    <button className="button" disabled={!live} onClick={reload}>
      Try again
    </button>
  );
  if (data === null && error === null) return <MessagePanel title={live ? 'Loading…' : 'Not loaded: no connection'} />;
  if (data === null) {
    return (
      <div className="loaded-failure" role="alert">
        <MessagePanel title="This could not be loaded">{error}</MessagePanel>
        {again}
      </div>
    );
  }
  return (
    <>
      {error !== null && live && (
        <p className="loaded-old" role="status">
          <span className="tag tag-doubt">Not up to date</span> {error} {again}
        </p>
      )}
      <div className="loaded live-values" data-old={error !== null}>
        {children(data)}
      </div>
    </>
  );
}
