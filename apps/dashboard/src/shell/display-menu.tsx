import type { ReactNode } from 'react';
import { Options } from '../components/field.js';
import { capitalised } from '../format/wording.js';
import { CHOICES, choose, preferences, type Preferences } from '../preferences/preferences.js';
import { useStore } from '../state/store.js';

const SETTINGS: { key: keyof Preferences; label: string; auto?: string; labelOf?: (choice: string) => string }[] = [
  { key: 'theme', label: 'Theme', auto: 'As the system', labelOf: capitalised },
  { key: 'torqueUnit', label: 'Torque', auto: 'kNm or Nm, by drive size' },
  { key: 'pressureUnit', label: 'Pressure' },
  { key: 'timeZone', label: 'Time zone', auto: 'As the system', labelOf: (zone) => zone.replaceAll('_', ' ') },
];

export function DisplayMenu(): ReactNode {
  const chosen = useStore(preferences);
  return (
    <>
      <button className="top-bar-button" popoverTarget="display-menu">
        Display
      </button>
      <div className="top-bar-menu" id="display-menu" popover="auto">
        {SETTINGS.map(({ key, label, auto = '', labelOf = String }) => (
          <label className="field" key={key}>
            {label}
            <select value={chosen[key]} onChange={({ target }) => choose(key, target.value)}>
              <Options of={CHOICES[key]} label={(choice) => (choice === 'auto' ? auto : labelOf(choice))} />
            </select>
          </label>
        ))}
      </div>
    </>
  );
}
