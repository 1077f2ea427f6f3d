const OFF = 'TAF and ring frequency are not measured, and their alarms are off';
const RINGS =
  'The {estimated, select, true {estimated torque} other {drive line}} rings at {ringHz, number, fixed2} Hz';
const PASSES = '{passes, plural, one {# pass} other {# passes}}';
const NO_SETTING = 'No setting both protects the joint and lets the mill roll.';
const NEEDS = 'Peaks of {peakNm, number, torqueRough} need a setting of {neededNm, number, torqueRough} or more';

/** Passes, ringing, and the advice on a limiter's setting. */
export const driveLine = {
  'passes.no-reference': `With no limiter and no fatigue limit, passes are not counted. ${OFF}.`,
  'passes.bite-missed': `The estimated torque misses the peak of a bite, so peaks and fatigue damage read low. ${OFF}.
    They need the motor's own speed at {minRateHz, number} Hz or more.`,
  'passes.slow-torque': `Torque comes at under {minRateHz, number} Hz, so ${OFF}.`,

  'ring.taf-high': `A bite amplified the {estimated, select, true {estimated torque} other {torque}}
    {taf, number, fixed2} times; the limit is {limit, number}. Look for backlash in the spindle and its couplings, and
    check the entry speed.`,
  'ring.frequency-low': `${RINGS}, {share, number, percentFixed1} under its baseline of {baselineHz, number, fixed2} Hz.
    Unless heavier rolls were fitted, inspect the spindle for a crack or a loose fit.`,
  'ring.frequency-high': `${RINGS}, {share, number, percentFixed1} over its baseline of {baselineHz, number, fixed2} Hz.
    Check whether the rolls or another part of the drive line were changed.`,

  'advice.too-few-passes': 'Advice needs {needed, number} passes that ran to their end; there are {passes, number}.',
  'advice.band': `Settings from {lowNm, number, torqueRough} to {highNm, number, torqueRough} let the mill roll and
    protect the joint. The middle is {middleNm, number, torqueRough}{pumpToMPa, select, null {}
    other {: pump to {pumpToMPa, number, pressureFixed1}}}. The present {presentNm, number, torqueRough} is
    {position, select, under {under} over {over} other {inside}} the band.`,
  'advice.maximum-unknown': `${NEEDS}. The joint's maximum torque is unknown, so no setting can be called safe: add
    joint.maxTorque.`,
  'advice.joint-too-weak': `${NO_SETTING} ${NEEDS}, and the joint is protected only up to {maxNm, number, torqueRough}.
    Lighten the passes or fit a stronger joint.`,
  'advice.limiter-too-small': `${NO_SETTING} ${NEEDS}, and this limiter ends at {maxNm, number, torqueRough}. Lighten
    the passes or fit a larger limiter.`,
  'advice.limiter-too-large': `${NO_SETTING} This limiter starts at {minNm, number, torqueRough}, which is too much for
    the joint. Fit a smaller limiter.`,

  'caveat.basis': `This rests on ${PASSES} {span, select, hour {within an hour} hours {over {hours, number, fixed1} hours}
    other {over {days, number, whole} days}}.{thin, select,
    true { That is little: heavier products may not have been seen.} other {}}`,
  'caveat.cut-short': `A release cut the peak short in ${PASSES}. Such a load might have released a higher setting too;
    the band takes it for a fault, not for work.`,
  'caveat.no-release':
    'No release was seen. A release cuts a peak short, so history never shows loads over the setting of its time.',
  'caveat.estimated': `In ${PASSES} the peak is estimated from the motor, and may read low: by about a third with no
    fast motor speed.`,
  'caveat.partial': `In ${PASSES} a gap in the data may have hidden the peak.`,
  'caveat.clipped': `In ${PASSES} the gauge was at the end of its range. The real peak was higher, so the band may begin
    too low. Widen the gauge's range.`,
  'caveat.simulated': 'The passes are simulated.',
  'caveat.shared': `The limiter is shared. The peaks of its spindles are added as if they came at once, and the margin to
    the joint's maximum holds only while they share the load evenly.`,
  'caveat.no-chart': 'With no limiter.calibration, there is no pressure to pump to.',
  'caveat.past-chart': `The pressure lies past the last point of the chart, {chartEndMPa, number, pressureExact}. Check
    it against the unit's own chart and its highest allowed pressure.`,
  'caveat.over-fatigue-limit': `The setting is over the joint's fatigue limit of {fatigueLimitNm, number, torqueRough}:
    it guards against yielding, not against fatigue.`,
} as const;
