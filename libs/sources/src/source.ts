import type { SourceHealth } from '@torquetwin/contracts/source.js';
import type { Drive, Signal } from '@torquetwin/plant/plant.js';
import type { Reading } from '@torquetwin/samples/block.js';
import type { Logger } from 'pino';
import type { Observable, SchedulerLike } from 'rxjs';

/** A signal that a source is asked to read, and the drive that it is for. */
export interface Binding<Kind extends Signal = Signal> {
  driveId: string;
  signal: Kind;
}

export function bindingsOf(drives: Drive[], sourceId: string): Binding[] {
  return drives.flatMap(({ id, signals }) =>
    Object.values(signals).flatMap((signal) => (signal.source === sourceId ? [{ driveId: id, signal }] : [])),
  );
}

export interface DriveReading {
  driveId: string;
  reading: Reading;
}

export interface SourceContext {
  log: Logger;
  /** The clock and the timers; tests give a virtual one. */
  scheduler: SchedulerLike;
  /** The same at every start with one data folder, and different for every other folder. */
  instanceId: string;
  /** A short look, which must leave the session of a running daemon alone. */
  probing?: boolean;
  /** What a source must still know after a restart. A saved state may reach the disk a little later. */
  memory?: { load(key: string): unknown; save(key: string, state: unknown): void };
}

/** One connection to the plant. It only reads, and it reconnects for ever. */
export interface Source<Kind extends Signal = Signal> {
  /** Emits synchronously: a message is acknowledged only when its subscriber has returned. It never errors. */
  readonly readings$: Observable<DriveReading>;
  /** Returns at once, whether or not the other end is there. */
  start(): void;
  /** Takes the whole new list of its signals. The connection is kept, and unchanged signals miss nothing. */
  rebind(bindings: Binding<Kind>[]): void;
  stop(): Promise<void>;
  health(): SourceHealth[];
}
