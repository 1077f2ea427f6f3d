const TORQUE_REACHED = `{estimated, select, true {Estimated torque} other {Torque}} reached {torqueNm, number, torque},
  at or over {thresholdNm, select, null {} other {the alarm line of {thresholdNm, number, torque} for }}` as const;
const REDUCE = 'Reduce the load, the speed or the angle.';

/** A joint against its maker's ratings. `rule` is a `joint.rule`. A `thresholdNm` of null is the rating itself. */
export const joint = {
  'joint.above-fatigue-limit': `${TORQUE_REACHED}the joint's fatigue limit of {ratingNm, number, torque}. Each such
    cycle uses up life: check the draft, the stock temperature and the bite speed.`,
  'joint.above-maximum': `${TORQUE_REACHED}the joint's maximum of {ratingNm, number, torque}. The joint may have
    yielded: stop and inspect its crosses and yokes.`,
  'joint.late-overload': 'Data that came late shows an overload at {at, date}. {overload}',

  'joint.rule': `{rule, select, angle {Angle} high_speed_angle {Angle over 500 rpm} speed {Speed}
    factored_speed {Speed x angle factor} critical_speed {Speed against 0.7 of critical} speed_angle {Speed x angle}
    angle_speed_torque {Angle x speed x torque} chart_torque {Torque on the 10 degree chart} other {{rule}}}`,
  'joint.angle-high': `{rule} is {angleDeg, number, figure} deg, over the limit of {limitDeg, number, figure} deg. Check
    the roll position and the alignment.`,
  'joint.overspeed': `{rule} is {speedRpm, number, figure} rpm, over the limit of {limitRpm, number, figure} rpm. Slow
    the drive down.`,
  'joint.speed-angle-high': `{rule} is {dutyRpmDeg, number, figure} rpm deg, over the limit of
    {limitRpmDeg, number, figure} rpm deg. ${REDUCE}`,
  'joint.duty-high': `{rule} is {dutyDegRpmNm, number, figure} deg rpm Nm, over the limit of
    {limitDegRpmNm, number, figure} deg rpm Nm. ${REDUCE}`,
  'joint.chart-torque-high': `{rule} is {torqueNm, number, torqueFigure}, over the limit of
    {limitNm, number, torqueFigure}. ${REDUCE}`,
  'joint.greasing-due': 'The joint has run its {everyHours, number} h between greasings. Grease it, and record that.',

  'joint.rule-unwatched': `"{rule}" is not watched: {unknown, select, limit {its limit} other {the {unknown}}} is
    unknown. Set {key} in the plant file.`,
  'joint.speed-unwatched':
    'Speed is not watched: it has no limit. Set joint.maxSpeed, or joint.tube and joint.length, in the plant file.',
  'joint.no-maximum':
    "The alarm {kind} is off: the joint's maximum torque (Ty) is unknown. Set joint.maxTorque from the nameplate.",
  'joint.no-fatigue-limit':
    "The alarm {kind} is off: the joint's fatigue limit (Tw) is unknown. Set joint.fatigueLimit from the nameplate.",
  'joint.kyowa-fatigue-limit': 'Kyowa publishes no fatigue limit. The allowable torque stands in for it.',
  'joint.kyowa-life-chart': `Bearing life is scaled from Kyowa's example at 3 degrees, 2000 rpm and 250 Nm. Set
    joint.lifeChart to a reading near this drive's duty.`,
} as const;
