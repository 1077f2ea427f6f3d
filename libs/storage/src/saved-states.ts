import { deserialize, serialize } from 'node:v8';
import { Table } from './table.js';

/** State that a checkpoint saves whole, by key. V8's format keeps typed arrays and NaN, and stays readable. */
export class SavedStates extends Table {
  /** Undefined when nothing was saved. */
  load(key: string): unknown {
    const bytes = this.sql<Buffer>('SELECT state FROM saved_state WHERE key = ?').pluck().get(key);
    return bytes && decodeState(bytes);
  }

  save(key: string, state: unknown): void {
    this.saveEncoded(key, encodeState(state));
  }

  saveEncoded(key: string, bytes: Uint8Array): void {
    this.sql('INSERT INTO saved_state VALUES (?, ?) ON CONFLICT DO UPDATE SET state = excluded.state').run(key, bytes);
  }
}

export function encodeState(state: unknown): Buffer {
  return serialize(state);
}

export function decodeState(bytes: Buffer): unknown {
  return deserialize(bytes);
}
