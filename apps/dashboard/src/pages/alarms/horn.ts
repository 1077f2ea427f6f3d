import type { Priority } from '@torquetwin/contracts/alarm-kinds.js';
import { readStored, writeStored } from '../../state/browser-storage.js';
import { Store } from '../../state/store.js';

export type Sound = Priority | 'no-connection';
/** `blocked`: it is wanted, but a browser plays nothing until the page has been touched. */
export type HornState = 'off' | 'on' | 'blocked';

const BEEP_SECONDS = 0.16;
const VOLUME = 0.25;

/** The sounds differ in pitch and in the number of beeps, so that they can be told apart from across the room. */
const SOUNDS: Record<Sound, { beepsHz: number[]; intervalMs: number }> = {
  high: { beepsHz: [988, 784, 988, 784], intervalMs: 3000 },
  medium: { beepsHz: [660, 660], intervalMs: 8000 },
  low: { beepsHz: [523], intervalMs: 20_000 },
  'no-connection': { beepsHz: [440, 349, 262], intervalMs: 20_000 },
};

export const horn = new Store<HornState>('off');
let audio: AudioContext | null = null;

function setEnabled(wanted: boolean): void {
  if (wanted === (audio !== null)) return;
  void audio?.close();
  audio = wanted ? new AudioContext() : null;
  const show = (): void => horn.set(audio === null ? 'off' : audio.state === 'running' ? 'on' : 'blocked');
  audio?.addEventListener('statechange', show);
  show();
}

export function switchHorn(wanted: boolean): void {
  setEnabled(wanted);
  writeStored('localStorage', 'sound', String(wanted));
}

/** Restores this browser's choice, and allows sound at the first touch. Returns a function that stops listening. */
export function armHorn(): () => void {
  setEnabled(readStored('localStorage', 'sound') === 'true');
  const stop = new AbortController();
  for (const gesture of ['click', 'keydown']) {
    addEventListener(gesture, () => void audio?.resume(), { signal: stop.signal });
  }
  return () => stop.abort();
}

export function soundOnce(sound: Sound): void {
  if (audio === null) return;
  for (const [index, frequency] of SOUNDS[sound].beepsHz.entries()) {
    const startSeconds = audio.currentTime + index * BEEP_SECONDS * 1.3;
    const beep = new OscillatorNode(audio, { type: 'triangle', frequency });
    const level = new GainNode(audio, { gain: 0 });
    // A beep with square edges clicks.
    level.gain.setValueCurveAtTime([0, VOLUME, VOLUME, VOLUME, VOLUME, 0], startSeconds, BEEP_SECONDS);
    beep.connect(level).connect(audio.destination);
    beep.start(startSeconds);
    beep.stop(startSeconds + BEEP_SECONDS);
  }
}

/** Returns a function that stops it. */
export function soundRepeatedly(sound: Sound): () => void {
  soundOnce(sound);
  const timer = setInterval(() => soundOnce(sound), SOUNDS[sound].intervalMs);
  return () => clearInterval(timer);
}
