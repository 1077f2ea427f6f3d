import type { ReactNode } from 'react';
import { ChoiceButtons } from '../../components/choice-buttons.js';
import { counted } from '../../format/wording.js';
import { setSearchParams, useLocation, withSearchParams } from '../../navigation/address.js';
import { Link } from '../../navigation/link.js';

interface Props {
  title: string;
  total: number;
  shown: number;
  abnormal: number;
  compact: boolean;
}

export function OverviewToolbar({ title, total, shown, abnormal, compact }: Props): ReactNode {
  const address = useLocation();
  const onlyAbnormal = address.searchParams.get('only') === 'abnormal';
  return (
    <header className="toolbar overview-toolbar">
      <h1>{title}</h1>
      <span className="soft toolbar-gap">
        {shown < total && `${shown} of `}
        {counted(total, 'drive')}
      </span>
      <input
        type="search"
        aria-label="Find a drive, stand or line"
        placeholder="Find a drive"
        value={address.searchParams.get('find') ?? ''}
        onChange={({ target }) => setSearchParams({ find: target.value || null })}
      />
      <button
        className="button"
        aria-pressed={onlyAbnormal}
        onClick={() => setSearchParams({ only: onlyAbnormal ? null : 'abnormal' })}
      >
        Abnormal only ({abnormal})
      </button>
      <ChoiceButtons
        label="Detail"
        choices={{ cards: 'Cards', tiles: 'Tiles' }}
        value={compact ? 'tiles' : 'cards'}
        onChoose={(view) => setSearchParams({ view, ...(view === 'cards' && { drive: null }) })}
      />
      <Link className="button" to={withSearchParams(address, { wall: 'on', drive: null })}>
        Wall mode
      </Link>
    </header>
  );
}
