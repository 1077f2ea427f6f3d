import type { ConfigNode } from '@torquetwin/plant/reading/config-node.js';
import { choice, quantity, share } from '@torquetwin/plant/reading/values.js';
import { z } from 'zod';
import { STEP_HZ } from '../model/drive-line.js';
import { minDownSeconds } from './scenario-script.js';
import type { Fault, Interruption, Rolling, Scenario } from './scenario.js';

const TYPES = [
  'cold-slab',
  'cobble',
  'tube-failure',
  'stop',
  'restoration',
  'leak',
  'seizure',
  'backlash',
  'crack',
  'sensor-failure',
  'link-loss',
  'gateway-backlog',
  'spike',
  'dropout',
  'clipping',
  'shunt-check',
  'zero-drift',
  'hum',
  'crosstalk',
  'bad-pressure-reading',
  'slow-pressure',
  'top-up',
] as const;

export const MAX_SECONDS = 30 * 86_400;
export const torque = quantity('torque', { above: 0, max: 1e8 });
export const rise = quantity('time', { min: 0, max: 60 });
export const backlash = quantity('angle', { min: 0, max: 10 });

const HEAD = {
  at: quantity('time', { min: 0, max: MAX_SECONDS }).describe('When it happens, such as 30 s.'),
  type: choice(TYPES).describe(`One of ${TYPES.join(', ')}.`),
};
const hardTorque = torque.describe('What the stock resists with, such as 700 kNm.');
const signedTorque = quantity('torque', { min: -1e8, max: 1e8 });
const amplitude = torque.describe('How far the reading swings either way, such as 15 kNm.');
const downtime = quantity('time', { min: 20, max: MAX_SECONDS }).prefault('30 s');
const pump = choice(['power', 'hand']).prefault('power');
const over = quantity('time', { min: 0, max: MAX_SECONDS }).prefault('0 s');
const lasts = quantity('time', { above: 0, max: MAX_SECONDS }).describe('How long it lasts, such as 20 s.');
/** The gateway keeps its backlog in memory. */
const backlogTime = (min: number): typeof lasts => quantity('time', { min, max: 600 });

export function readEvents(
  list: ConfigNode,
  rolling: Rolling,
  durationSeconds: number,
): Pick<Scenario, 'interruptions' | 'faults'> {
  const events = list.items().flatMap((place) => {
    const event = readEvent(place, rolling);
    if (event && event.atSeconds >= durationSeconds) {
      place.at('at').warn('A recording ends before this event', 'Make duration longer');
    }
    if (event && 'downSeconds' in event && event.downSeconds < minDownSeconds(event)) {
      const cure = `Give a downtime of at least ${minDownSeconds(event)} s`;
      place.at('downtime').error('The stand cannot stop and the work be done in this time', cure);
    }
    return event ?? [];
  });
  events.sort((a, b) => a.atSeconds - b.atSeconds);
  const interrupts = (event: Interruption | Fault): event is Interruption =>
    event.type === 'cold-slab' || 'downSeconds' in event;
  return { interruptions: events.filter(interrupts), faults: events.filter((event) => !interrupts(event)) };
}

/** A key that is wrong reads as undefined. Its error stops the file, so the event is then never used. */
function readEvent(place: ConfigNode, rolling: Rolling): Interruption | Fault | null {
  if (!place.isSection()) return null;
  if (!place.at('type').given) place.error('The key type is missing', `Add one of ${TYPES.join(', ')}`);
  const type = place.at('type').value(HEAD.type);
  const read = <Shape extends z.ZodRawShape>(shape: Shape): z.output<z.ZodObject<Shape>> & { at: number } =>
    place.read({ shape: { ...HEAD, ...shape } }) as z.output<z.ZodObject<Shape>> & { at: number };
  switch (type) {
    case undefined:
      return null;
    case 'cold-slab': {
      const given = read({ torque: hardTorque, rise: rise.optional() });
      return { type, atSeconds: given.at, torqueNm: given.torque, riseSeconds: given.rise ?? rolling.riseSeconds };
    }
    case 'cobble': {
      const given = read({ torque: hardTorque, rise: rise.prefault('0.4 s'), downtime, pump });
      return {
        type,
        atSeconds: given.at,
        torqueNm: given.torque,
        riseSeconds: given.rise,
        downSeconds: given.downtime,
        pump: given.pump,
      };
    }
    case 'tube-failure':
    case 'restoration': {
      const given = read({ downtime, pump });
      return { type, atSeconds: given.at, downSeconds: given.downtime, pump: given.pump };
    }
    case 'stop':
    case 'top-up': {
      const given = read({ downtime });
      return { type, atSeconds: given.at, downSeconds: given.downtime };
    }
    case 'leak': {
      const { at, loses, per } = read({
        loses: quantity('pressure', { above: 0 }).describe('The pressure that is lost, such as 2 MPa.'),
        per: quantity('time', { above: 0 }).describe('The time in which that is lost, such as 1 d.'),
      });
      return { type, atSeconds: at, mPaPerSecond: loses / per };
    }
    case 'seizure':
      return { type, atSeconds: read({}).at };
    case 'backlash': {
      const given = read({ to: backlash.describe('The whole play in the end, such as 1.5 deg.'), over });
      return { type, atSeconds: given.at, toDeg: given.to, overSeconds: given.over };
    }
    case 'crack': {
      const left = share({ min: 0.3, max: 1 }).describe('The share of the stiffness that is left, such as 80 %.');
      const given = read({ stiffness: left, over });
      return { type, atSeconds: given.at, stiffnessShare: given.stiffness, overSeconds: given.over };
    }
    case 'sensor-failure': {
      const given = read({
        sensor: choice(['torque', 'pressure', 'speed']).describe('One of torque, pressure, speed.'),
        reads: choice(['frozen', 'zero']).prefault('frozen'),
        for: lasts,
      });
      return { type, atSeconds: given.at, sensor: given.sensor, reads: given.reads, forSeconds: given.for };
    }
    case 'link-loss': {
      const given = read({ link: choice(['modbus', 'mqtt']).describe('Either modbus or mqtt.'), for: lasts });
      return { type, atSeconds: given.at, link: given.link, forSeconds: given.for };
    }
    case 'gateway-backlog': {
      const given = read({
        for: backlogTime(0.1).describe('How long the gateway stores its data, such as 20 s.'),
        delay: backlogTime(0).prefault('5 s'),
      });
      return { type, atSeconds: given.at, forSeconds: given.for, delaySeconds: given.delay };
    }
    case 'spike': {
      const given = read({ reads: signedTorque.describe('What the one sample reads, such as 900 kNm.') });
      return { type, atSeconds: given.at, readsNm: given.reads };
    }
    case 'dropout': {
      const given = read({ reads: signedTorque.prefault('0 kNm'), for: lasts });
      return { type, atSeconds: given.at, readsNm: given.reads, forSeconds: given.for };
    }
    case 'clipping': {
      const range = torque.describe('The most that the gauge reads either way, such as 250 kNm.');
      const given = read({ range, for: lasts.optional() });
      return { type, atSeconds: given.at, rangeNm: given.range, forSeconds: given.for ?? Infinity };
    }
    case 'shunt-check': {
      const adds = signedTorque.describe('What the shunt adds to the reading, such as 500 kNm.');
      const given = read({ adds, for: lasts.prefault('5 s'), downtime });
      return { type, atSeconds: given.at, addsNm: given.adds, forSeconds: given.for, downSeconds: given.downtime };
    }
    case 'zero-drift': {
      const given = read({ by: signedTorque.describe('How far the zero moves, such as 40 kNm.'), over });
      return { type, atSeconds: given.at, byNm: given.by, overSeconds: given.over };
    }
    case 'hum': {
      const frequency = quantity('frequency', { above: 0, below: STEP_HZ / 2 }).prefault('50 Hz');
      const { at, ...given } = read({ amplitude, frequency, for: lasts.optional() });
      return {
        type,
        atSeconds: at,
        amplitudeNm: given.amplitude,
        hz: given.frequency,
        forSeconds: given.for ?? Infinity,
      };
    }
    case 'crosstalk': {
      const given = read({ amplitude, for: lasts.optional() });
      return { type, atSeconds: given.at, amplitudeNm: given.amplitude, forSeconds: given.for ?? Infinity };
    }
    case 'bad-pressure-reading': {
      const given = read({ reads: quantity('pressure', { min: -1e4, max: 1e4 }).prefault('0 MPa') });
      return { type, atSeconds: given.at, readsMPa: given.reads };
    }
    case 'slow-pressure': {
      const time = quantity('time', { min: 0, max: 3600 });
      const given = read({ updateEvery: time.prefault('1 s'), lag: time.prefault('0 s') });
      return { type, atSeconds: given.at, updateSeconds: given.updateEvery, lagSeconds: given.lag };
    }
  }
}
