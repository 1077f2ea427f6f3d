/** How the pressure runs while a fitter works on a limiter. All figures are assumed. */

export type Pump = 'power' | 'hand';

/** The pressure goes to a value in a straight line. */
export interface PressureMove {
  toMPa: number;
  seconds: number;
}

/** While the lever is lifted, the check valve lets a share of the stroke's gain back. */
const STROKE = { pushSeconds: 0.7, liftSeconds: 1.3, sagShare: 0.3 };
/** From empty. The fitter rests halfway. */
const RESTORATION_STROKES = 18;
const TOP_UP_STROKES = 4;
const REST_SECONDS = 5;
/** The last stroke goes too far, and the excess is bled off. */
const EXCESS = { share: 0.03, bleedSeconds: 3 };
/** The pump's empty hose takes this share of the pressure when the tube is opened. */
const HOSE = { share: 0.22, fillSeconds: 0.2, waitSeconds: 3 };

export const PUMP_SECONDS: Record<Pump, number> = { power: 10, hand: secondsOf(restoration('hand', 0, 1)) };
export const TOP_UP_SECONDS = secondsOf(topUp(1, 1));

export function restoration(pump: Pump, fromMPa: number, setMPa: number): PressureMove[] {
  if (pump === 'power') return [{ toMPa: setMPa, seconds: PUMP_SECONDS.power }];
  const halfwayMPa = (fromMPa + setMPa) / 2;
  return [
    ...strokes(fromMPa, halfwayMPa, RESTORATION_STROKES / 2),
    { toMPa: halfwayMPa, seconds: REST_SECONDS },
    ...lastStrokes(halfwayMPa, setMPa, RESTORATION_STROKES / 2),
  ];
}

export function topUp(fromMPa: number, setMPa: number): PressureMove[] {
  const lowMPa = fromMPa * (1 - HOSE.share);
  return [
    { toMPa: lowMPa, seconds: HOSE.fillSeconds },
    { toMPa: lowMPa, seconds: HOSE.waitSeconds },
    ...lastStrokes(lowMPa, setMPa, TOP_UP_STROKES),
  ];
}

function lastStrokes(fromMPa: number, setMPa: number, count: number): PressureMove[] {
  return [...strokes(fromMPa, setMPa * (1 + EXCESS.share), count), { toMPa: setMPa, seconds: EXCESS.bleedSeconds }];
}

function strokes(fromMPa: number, toMPa: number, count: number): PressureMove[] {
  const gainMPa = (toMPa - fromMPa) / count;
  return Array.from({ length: count }, (_, i) => [
    { toMPa: fromMPa + (i + 1 + STROKE.sagShare) * gainMPa, seconds: STROKE.pushSeconds },
    { toMPa: fromMPa + (i + 1) * gainMPa, seconds: STROKE.liftSeconds },
  ]).flat();
}

function secondsOf(moves: PressureMove[]): number {
  return moves.reduce((sum, { seconds }) => sum + seconds, 0);
}
