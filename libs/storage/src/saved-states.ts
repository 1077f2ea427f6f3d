import { deserialize, serialize } from 'node:v8';
import type { Database } from './database.js';

/** State that a checkpoint saves whole, by key. V8's format keeps typed arrays and NaN, and stays readable. */
export class SavedStates {
  private readonly select;
  private readonly upsert;

  constructor(db: Database) {
    this.select = db.prepare<[string], Buffer>('SELECT state FROM saved_state WHERE key = ?').pluck();
    this.upsert = db.prepare<[string, Uint8Array]>(
      'INSERT INTO saved_state VALUES (?, ?) ON CONFLICT DO UPDATE SET state = excluded.state',
    );
  }

  /** Undefined when nothing was saved. */
  load(key: string): unknown {
    const bytes = this.select.get(key);
    return bytes && decodeState(bytes);
  }

  save(key: string, state: unknown): void {
    this.saveEncoded(key, encodeState(state));
  }

  saveEncoded(key: string, bytes: Uint8Array): void {
    this.upsert.run(key, bytes);
  }
}

export function encodeState(state: unknown): Buffer {
  return serialize(state);
}

export function decodeState(bytes: Buffer): unknown {
  return deserialize(bytes);
}
