import { spindle } from './mill.js';
import { freePort } from './programs.js';

/** A plant whose broker never answers, for tests that need no samples. */
export async function unwiredPlant(drives: object[] = [spindle('f1')], server: object = {}) {
  return { server, sources: { bus: { type: 'mqtt', url: `mqtt://127.0.0.1:${await freePort()}` } }, drives };
}
