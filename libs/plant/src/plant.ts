// The types of a checked plant file. Each is declared in parts/, beside the keys that it is read from.
export type { Drive } from './parts/drive.js';
export type { FatigueSettings } from './parts/fatigue.js';
export type { FleetSettings } from './parts/fleet.js';
export type { InfluxServer, InfluxSettings } from './parts/influx.js';
export type { Joint } from './parts/joint.js';
export type { Limiter } from './parts/limiter.js';
export type { Plant } from './parts/root.js';
export type { ServerSettings } from './parts/server.js';
export type { Signal } from './parts/signal-base.js';
export type { SourceSettings } from './protocol-schema.js';
export type { StorageSettings } from './parts/storage.js';
