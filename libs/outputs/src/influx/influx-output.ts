import type { QueuedOutput } from '../output.js';
import { influxTransport } from './influx-transport.js';
import { PointMaker, touch, type TouchedSeconds } from './point-maker.js';
import { lifePoint, passPoint, type Point } from './points.js';

/** How far points have been made. It is saved, so its keys are a format. */
interface Progress {
  touched: TouchedSeconds;
  eventId: number;
  lifeAtMs: number;
}

/** Points are made inside each checkpoint, so that a kill loses none and makes none twice. */
export const influxOutput: QueuedOutput<Point, Progress> = {
  kind: 'queued',
  stateKey: 'influx',
  notifies: false,

  transports: ({ storage: { influx }, outward }) => (influx ? [influxTransport(influx, outward.name)] : []),

  collect({ nowMs, samples, passes, lives }, saved, { settings, db }) {
    const { storage, simulated, simulatedDriveIds } = settings;
    if (!storage.influx) return null;
    const { touched, eventId, lifeAtMs }: Progress = saved ?? { touched: new Map(), eventId: 0, lifeAtMs: -Infinity };
    for (const { driveId, signal, waveforms } of samples) {
      for (const waveform of waveforms) touch(touched, driveId, signal, waveform);
    }
    const maker = new PointMaker(db, simulated);
    const signals = maker.signals(touched, nowMs);
    const events = maker.events(eventId);
    const lifePoints = lives.map(({ driveId, life }) =>
      lifePoint({ driveId, simulated: simulatedDriveIds.includes(driveId) }, life, nowMs),
    );
    const passPoints = passes.map(({ driveId, pass }) => passPoint({ driveId, simulated }, pass));
    return {
      parcels: [
        { destination: 'influx', items: [...signals.points, ...lifePoints], expendable: true },
        { destination: 'influx', items: [...passPoints, ...events.points] },
      ],
      progress: { touched: signals.open, eventId: events.lastId, lifeAtMs: lives.length > 0 ? nowMs : lifeAtMs },
    };
  },
};
