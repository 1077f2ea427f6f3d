const RELEASE_TORQUE = `{releaseTorqueNm, number, torque}{basis, select,
  gauge_reading { (from the last gauge reading)} set_torque { (the set torque: no pressure is measured)} other {}}` as const;
const HOLDING_TORQUE = `{rigid, select, true {holding} other {release}} torque of ${RELEASE_TORQUE}` as const;
const REACHED = `torque reached {peakNm, number, torque}, {share, number, percent} of the release torque of
  ${RELEASE_TORQUE}` as const;
const EVIDENCE = `{evidence, select, pressure {oil pressure was lost} contact {the release contact tripped}
  slip {input and output speeds parted} other {torque collapsed from near the release torque}}` as const;
const STILL_RELEASED = 'The restoration is recorded, but the limiter still counts as released';
const PUMP = `Pump to {setMPa, number, pressure}. If the pump's gauge already shows that, check the sensor.` as const;

/** Releases, the alarms on torque and oil pressure, and what the twin of a limiter cannot see. */
export const limiter = {
  'release.confirmed': 'The limiter released. {cause}',
  'release.confirmed-by': 'The limiter released, as {by} confirmed. {cause}',
  'release.suspected': `A release is suspected: ${EVIDENCE}. Look at the shear tube, then confirm or dismiss it.`,
  'release.withdrawn': `It was no release: ${EVIDENCE}, but later data showed that the limiter had not let go.`,
  'release.dismissed': `It was no release: ${EVIDENCE}, but {by} dismissed it.`,
  'release.cause-overload': `It was an overload: ${REACHED}.`,
  'release.cause-premature': `It was premature: ${REACHED}, so check the friction faces, the shear tube and the chart.`,
  'release.cause-unknown': `The cause is unknown: ${REACHED}, but the torque signal may have missed the peak.`,
  'release.cause-unseen': 'The cause is unknown: data from that moment is missing.',
  'release.alarm': '{release} Stop the motor and lock it out, then restore the limiter.',
  'release.alarm-over': '{release} The limiter has been restored since. Check that the work is recorded.',
  'release.concerns': '(This concerns {at, date}.)',
  'release.note': 'Note: {note}',
  'release.restored': 'The limiter grips again, {downtimeSeconds, number, duration} after its release.',

  'restoration.contact-tripped': `${STILL_RELEASED}: its release contact still reads tripped. Reset or check the contact.`,
  'restoration.slipping': `${STILL_RELEASED}: its input and output speeds still differ. Check the oil pressure.`,
  'restoration.pressure-low': `${STILL_RELEASED}: the pressure sensor reads {pressureMPa, number, pressure}, and must
    read over {thresholdMPa, number, pressure}. ${PUMP}`,
  'restoration.pressure-was-low': `${STILL_RELEASED}: the pressure sensor read under {thresholdMPa, number, pressure}
    after the time of the record. ${PUMP}`,

  'limiter.near-release': `{source, select, shared {The mean torque of the drives that share the limiter}
    estimated {Estimated torque} other {Torque}} reached {torqueNm, number, torque}, {share, number, percent} of the
    ${HOLDING_TORQUE}. Ease the load, or the {rigid, select, true {coupling will slip} other {limiter will release}}.`,
  'limiter.failed-to-release': `The limiter carried {torqueNm, number, torque}, {share, number, percent} of its release
    torque of ${RELEASE_TORQUE}, and did not release. The drive may be unprotected: check the limiter for seizure, its
    pressure with a gauge, and the torque calibration.`,
  'limiter.joint-unprotected': `The ${HOLDING_TORQUE} is over the joint's maximum of {maxTorqueNm, number, torque}, so
    an overload would break the joint first. Lower the oil pressure.`,
  'limiter.pressure-low': `Oil pressure is {barely, select, true {just} other {{pressureMPa, number, pressure},}} under
    {thresholdMPa, number, pressure}: the ${HOLDING_TORQUE} is {share, number, percent} of the setting. At the next
    stop, look for a leak and pump to {setMPa, number, pressure}.`,
  'limiter.pressure-high': `Oil pressure is {barely, select, true {just} other {{pressureMPa, number, pressure},}} over
    {thresholdMPa, number, pressure}: the ${HOLDING_TORQUE} is {share, number, percent} of the setting. At the next
    stop, let it down to {setMPa, number, pressure}.`,
  'limiter.leak': `Oil pressure falls by {lossMPaPerDay, number, pressureDigits2} a day. The low line is
    {thresholdMPa, number, pressure}, and the trend {lowDate, select, null {has reached it}
    other {will reach it about {lowDate}}}. At the next stop, check the shear tube and the filler for leaks and pump up
    again.`,
  'limiter.overhaul-due': `The limiter has released {releases, plural, one {once} other {# times}} since its last
    overhaul, which is due after {dueAfter, number}. Have it overhauled, and record that.`,
  'limiter.pressure-under-load': `Oil pressure reads under 20 % of its setting while the shaft carries load, which an
    empty limiter cannot. Check the pressure sensor and its wiring. The near-release alarm is off until then.`,
  'limiter.contact-under-load':
    'The release contact is tripped while the shaft carries load. Check the contact and its wiring.',
  'limiter.slip-under-load':
    'Input and output speeds differ while the shaft carries load. Check both sensors, and limiter.speedRatio.',

  'limiter.no-chart': "Pressure is not used: it needs the limiter's chart.",
  'limiter.gauge-reading-old': 'The limiter has been pumped up since its last gauge reading. Record a new one.',
  'limiter.torque-only':
    'With no pressure, release contact or input speed, a release can only be suspected from torque.',
  'limiter.no-output-speed': 'The input speed is not used: slip needs the output speed too.',
  'limiter.leak-uncompensated': 'The leak forecast needs both oil temperature and its coefficient to compensate.',
  'limiter.partner-missing': "The torque of {drives} is missing, and is taken to equal this drive's.",
  'limiter.unprotected-alone':
    'The shared limiter would let this joint pass its maximum if it took the whole load alone.',
} as const;
