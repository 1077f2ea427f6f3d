/** The options of `size`, by topic, each with what it takes. The route has the same ones as query parameters. */
export const SIZE_OPTIONS = {
  'The duty': {
    torque: ['torque', 'the normal working torque of one joint, such as 120kNm'],
    peakTorque: ['torque', 'the highest torque; without it, the normal torque'],
    speed: ['speed', "the joint's speed, such as 40rpm"],
    angle: ['angle', 'the working angle, such as 2.5deg'],
    horizontalAngle: ['angle', 'in place of the angle: its component in the plan'],
    verticalAngle: ['angle', 'in place of the angle: its component in the elevation'],
    life: ['time', 'the bearing life that is wanted, such as 20000h'],
    safetyFactor: ['number', 'on the peak, 1.5 to 2.5 by NAJICO; without it, 1.5'],
    case: ['parts', 'one case of a duty cycle, such as "60 %; 120 kNm; 40 rpm; 2.5 deg"; repeat it'],
  },
  'The duty from the motor, in place of torques': {
    power: ['power', "the motor's power, such as 2000kW"],
    motorSpeed: ['speed', "the motor's speed"],
    ratio: ['number', "the joint's speed over the motor's: 0.1 for a reducer of 10 to 1"],
    loadFactor: ['number', "the normal torque over the motor's rated torque; without it, 1"],
    peakLoadFactor: ['number', "the peak torque over the motor's rated torque, such as 2.5"],
    spindles: ['count', 'how many spindles share the torque; without it, 1'],
  },
  'What to check': {
    model: ['name', 'check this joint, in place of choosing sizes'],
    series: ['name', 'choose only from this series, such as S, or type, such as SC'],
    limiter: ['name', 'check this limiter with the joint'],
    setTorque: ['torque', "the limiter's set torque, at the joint's shaft"],
  },
  'The shaft': {
    outputAngle: ['angle', "the second joint's angle, where it differs from the first's"],
    arrangement: ['Z|M', 'Z for parallel shafts (the default), M for shafts that meet'],
    length: ['length', 'from cross to cross, such as 3000mm'],
    outerDiameter: ['length', 'of the tube, for the critical speed'],
    innerDiameter: ['length', 'of the tube; 0mm for a solid shaft'],
    closedLength: ['length', 'of the telescopic shaft at its shortest, Lz'],
    stroke: ['length', 'how far it extends, La'],
    splineDiameter: ['length', "the spline's pitch diameter, for its thrust"],
    inputSpan: ['length', "between the input shaft's bearings, for their reactions"],
    inputOverhang: ['length', 'from the nearer of those to the cross'],
    outputSpan: ['length', "between the output shaft's bearings"],
    outputOverhang: ['length', 'from the nearer of those to the cross'],
  },
  'Figures for every size that has a use for them': {
    primeMoverFactor: ['number', 'K2: 1 for a motor, 1.25 for a petrol engine, 1.3 for a diesel'],
    maxSpeedAngle: ['number', "the maker's limit on rpm x degrees, where the catalogue has none"],
    highSpeedAngle: ['angle', 'DIN 808 plain: the largest angle over 500 rpm'],
    double: ['true|false', 'DIN 808: a double joint'],
    lifeChart: ['parts', 'Kyowa K: a reading of the chart, such as "3 deg; 2000 rpm; 250 Nm; 11"'],
  },
  'Figures of one joint, for the model or in place of one': {
    family: ['name', 'whose rules it follows, such as kyowa-block or din808-needle; without it, najico'],
    maxTorque: ['torque', "Ty, or Kyowa's breaking torque"],
    fatigueLimit: ['torque', "Tw, or Kyowa's allowable torque"],
    bearingRating: ['torque', '2RC'],
    maxAngle: ['angle', 'the largest working angle'],
    specificAngle: ['angle', 'of an A series joint'],
    maxSpeed: ['speed', 'the highest speed'],
    maxDuty: ['number', 'Kyowa S and N: the limit on degrees x rpm x Nm'],
    bearingCapacity: ['force', "Kyowa F and C: the bearing's load rating, C"],
    bearingArm: ['length', 'Kyowa F and C: the arm of the bearing load'],
    lifeConstant: ['time', 'Kyowa K: the size constant'],
    chartTorque: ['torque', 'DIN 808: what the 10 degree chart allows at this speed'],
  },
} as const;

type KeysOfEach<Groups> = Groups extends unknown ? keyof Groups : never;
export type SizeOption = KeysOfEach<(typeof SIZE_OPTIONS)[keyof typeof SIZE_OPTIONS]>;

/** As the user wrote them. */
export type SizeOptions = Partial<Record<SizeOption, string | string[] | undefined>>;

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
