const SYNCHRONISE = "so its samples are timed by their arrival. Synchronise the device's clock with this machine's.";
const OFFSET = '{offsetSeconds, number, span} {direction, select, behind {behind} other {ahead}}';
const TIMES = '{count, plural, one {} other { This happened # times.}}';

/** Signals that are lost or wrong, their clocks, and the faults of sensors. `advice` is a `fault.advice`. */
export const signals = {
  'signal.lost': `No good sample of {signals} for over {staleSeconds, number, digits3} s{torqueLost, select,
    true {, so the drive is not watched} other {}}. Check the sensor and the source {sources}.`,
  'signal.out-of-range': `The {signal} signal read {value, number, digits4} {unit}, outside {min, number} to
    {max, number} {unit}; such samples are not used. Check the sensor, and its unit, scale and byte order.`,
  'signal.frozen': `Torque has read exactly {torqueNm, number, digits7} Nm for {seconds, number} s while the shaft
    turns. Check the sensor and its telemetry.`,

  'clock.reanchored': `The clock that stamps the {signal} signal is ${OFFSET}, ${SYNCHRONISE}`,
  'clock.stuck': `The clock that stamps the {signal} signal has stopped, ${SYNCHRONISE}`,
  'clock.jitter': `The clock that stamps the {signal} signal jitters: a message began before the last one had ended, and
    was put after it. No sample is lost.`,
  'clock.recovered': 'The clock that stamps the {signal} signal is right again.',
  'clock.lagging': `The stamps of the {signal} signal are about ${OFFSET}. If that is the device's clock, synchronise
    it: signals are compared by their stamps.`,

  'fault.spike': `Torque jumped to {torqueNm, number, torque} and straight back, with no ringing.${TIMES} The sample is
    not counted. {advice}`,
  'fault.dropout': `Torque jumped to {torqueNm, number, torque} and stayed flat there.${TIMES} The samples are not
    counted. {advice}`,
  'fault.frozen': `Torque stood at exactly {torqueNm, number, torque} while it should have moved.${TIMES} The real load
    in that time is unknown. {advice}`,
  'fault.clipped': `Torque was cut off at {torqueNm, number, torque}.${TIMES} The real peak and the damage are at least
    what is shown. {advice}`,
  'fault.shunt': `Torque stepped to {torqueNm, number, torque} at standstill, as in a shunt check.${TIMES} The samples
    are not counted. {advice}`,
  'fault.zero-drift': `The idle level of the torque has moved by {torqueNm, number, torque}.${TIMES} Every reading may
    be off by that much. {advice}`,
  'fault.advice': `{kind, select,
    spike {Check the slip ring or the telemetry, and the cable's shield.}
    dropout {Check the slip ring's brushes, or the telemetry's antenna gap and power supply.}
    frozen {Check the telemetry and the gateway: one of them repeats its last value.}
    clipped {Widen the gauge's range, or lower the amplifier's gain.}
    shunt {If nobody was checking the gauge, check the amplifier's shunt switch.}
    other {Zero the gauge at standstill. If it reads zero there, look for new friction in the drive.}}`,
  'fault.lone-pressure': `The pressure read {pressureMPa, number, pressure}, and the next reading did not agree.${TIMES}
    It was not believed. Check the sensor and its wiring.`,
  'fault.lone-reading': `The {signal} read {value, number}, and the next reading did not agree.${TIMES} It was not
    believed. Check the sensor and its wiring.`,
  'fault.stuck': '{fault} The drive is not watched until the reading moves again.',
  'fault.dismissal': `The reading{torqueNm, select, null {} other { of {torqueNm, number, torque}}} was a sensor fault
    ({kind, select, spike {a spike} dropout {a dropout} frozen {a frozen reading} clipped {a clipped reading}
    shunt {a shunt check} other {a drift of the zero}}), not load, and is not counted. {advice}`,

  'gauge.clipped': `The torque gauge ends at {clippedNm, number, torque}, and the load has reached that. Peaks and damage
    are at least what is shown, and a higher overload raises no alarm. Widen the gauge's range.`,
  'gauge.zero-error': `The torque gauge reads {zeroNm, number, torque} with no load. That is taken off the torque that is
    counted for life, passes and the limiter. Trends and the joint's alarms show the torque as it is read.`,
  'gauge.deadband': 'Torque is sent with a deadband, so a frozen gauge cannot be told from a steady load.',
  'gauge.zero-drifting': `The torque gauge may be drifting: between passes it reads {share, number, percentFixed1} of the
    reference torque {direction, select, under {less} other {more}} than the motor gives. Check its zero, and the
    motor's figures in the plant file.`,
  'gauge.span-drifting': `The torque gauge may be drifting: under load it reads {share, number, percentFixed1}
    {direction, select, under {less} other {more}} than the motor gives. Check its calibration, and the motor's figures
    in the plant file.`,
} as const;
