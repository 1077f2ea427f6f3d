import { PRESSURE_UNITS, TORQUE_UNITS, type PressureUnit, type TorqueUnit } from '../format/units.js';
import { readStored, writeStored } from '../state/browser-storage.js';
import { Store } from '../state/store.js';

export interface Preferences {
  theme: 'auto' | 'light' | 'dark';
  /** `auto` is kNm for a large drive and Nm for a small one. */
  torqueUnit: TorqueUnit | 'auto';
  pressureUnit: PressureUnit;
  /** An IANA name, or `auto` for the browser's. */
  timeZone: string;
}

const DEFAULTS: Preferences = { theme: 'auto', torqueUnit: 'auto', pressureUnit: 'MPa', timeZone: 'auto' };

export const CHOICES: Record<keyof Preferences, string[]> = {
  theme: ['auto', 'light', 'dark'],
  torqueUnit: ['auto', ...Object.keys(TORQUE_UNITS)],
  pressureUnit: Object.keys(PRESSURE_UNITS),
  timeZone: [...new Set(['auto', 'UTC', ...Intl.supportedValuesOf('timeZone')])],
};

export const preferences = new Store(DEFAULTS);
/** The theme in use, for what is drawn on a canvas and so cannot follow the style sheet. */
export const shownTheme = new Store('light');

function storedPreferences(): Preferences {
  try {
    const stored = JSON.parse(readStored('localStorage', 'preferences') ?? '{}') as Record<string, string>;
    const valid = Object.entries(CHOICES).flatMap(([key, choices]) =>
      choices.filter((choice) => choice === stored[key]).map((choice) => [key, choice] as const),
    );
    return { ...DEFAULTS, ...Object.fromEntries(valid) };
  } catch {
    return DEFAULTS;
  }
}

export function choose(key: keyof Preferences, choice: string): void {
  preferences.set({ ...preferences.get(), [key]: choice });
  writeStored('localStorage', 'preferences', JSON.stringify(preferences.get()));
}

/** Loads this browser's choices, and keeps the theme in step with them and with the system's. */
export function watchPreferences(): void {
  const systemDark = matchMedia('(prefers-color-scheme: dark)');
  function applyTheme(): void {
    const { theme } = preferences.get();
    document.documentElement.dataset.theme = theme === 'auto' ? (systemDark.matches ? 'dark' : 'light') : theme;
    shownTheme.set(document.documentElement.dataset.theme);
  }
  preferences.set(storedPreferences());
  applyTheme();
  preferences.subscribe(applyTheme);
  systemDark.addEventListener('change', applyTheme);
  addEventListener('storage', () => preferences.set(storedPreferences()));
}
