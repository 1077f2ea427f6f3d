/** The flag that stands for a key of the plant file. */
const FLAGS: Record<string, string> = {
  'joint.model': '--joint',
  'joint.angle': '--angle',
  'joint.speed': '--rpm',
  'joint.fatigueLimit': '--fatigue-limit',
  'joint.maxTorque': '--max-torque',
  'joint.bearingRating': '--bearing-rating',
  'limiter.setTorque': '--set-torque',
  'limiter.calibration': '--set-pressure',
};
const KEYS = new RegExp(Object.keys(FLAGS).join('|').replaceAll('.', '\\.'), 'g');

/** Advice that is written for a plant file, put for a user who has none. */
export function inFlags(advice: string): string {
  return advice.replace(KEYS, (key) => FLAGS[key]!).replace(/ (to|in) the plant file/g, '');
}
