import { Injectable } from '@nestjs/common';
import type { FleetDrive } from '@torquetwin/contracts/fleet.js';
import type { Trend, TrendQuery } from '@torquetwin/contracts/trend.js';
import { spanOf, trendOf } from '@torquetwin/engine/trend.js';
import { msg } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { InfluxStore } from '@torquetwin/outputs/influx/influx-store.js';
import { influxAddress, influxCause } from '@torquetwin/outputs/influx/influx-transport.js';
import { deadlineOf } from '@torquetwin/outputs/request-deadline.js';
import { isSignalName, SIGNAL_UNITS } from '@torquetwin/plant/signal-kinds.js';
import { Buckets } from '@torquetwin/storage/series/buckets.js';
import { gridFor } from '@torquetwin/storage/series/trend-grid.js';
import { Problem } from '../http/problem.js';
import { Runtime } from '../runtime/runtime.js';
import { FleetPicture } from './fleet-picture.js';

const TIMEOUT_MS = 10_000;
/** InfluxDB has one point for each second. */
const POINT_MS = 1000;

/** Reads the trends that the daemons have written to the shared InfluxDB. */
@Injectable()
export class FleetTrends {
  constructor(
    private readonly runtime: Runtime,
    private readonly picture: FleetPicture,
  ) {}

  async read({ id, daemon, signals, ownerUrl }: FleetDrive, query: TrendQuery): Promise<Trend> {
    const { plant, scheduler } = this.runtime;
    const { signal, points } = query;
    if (!isSignalName(signal) || !(signal in signals)) {
      throw Refusal.ofField('signal', msg('field.no-signal', { signals: Object.keys(signals) }));
    }
    const { fromMs, toMs } = spanOf(query, scheduler.now());
    const shared = plant.fleet?.influx;
    if (!shared) {
      throw new Problem(404, msg('problem.fleet-no-trends', { daemon }), { members: { daemon, ownerUrl } });
    }
    const owner = this.picture.ownerOf(id);
    const influx = { ...shared, database: owner?.expected?.database ?? shared.database };
    const store = new InfluxStore(influx, daemon);
    // A point with no daemon's name may be that of any drive with this id.
    const origin = {
      driveId: id.slice(daemon.length + 1),
      simulated: owner?.status?.simulated ?? false,
      untagged: false,
    };
    const grid = gridFor(fromMs, toMs, points, [POINT_MS]);
    const buckets = new Buckets(grid.stepMs);
    try {
      await deadlineOf(TIMEOUT_MS, scheduler)((abort) => store.readTrend(origin, signal, grid, buckets, abort));
    } catch (error) {
      const detail = msg('influx.cannot-read', { address: influxAddress(influx), cause: influxCause(error, influx) });
      throw new Problem(503, detail, { members: { daemon, ownerUrl } });
    }
    return trendOf(buckets, SIGNAL_UNITS[signal], null);
  }
}
