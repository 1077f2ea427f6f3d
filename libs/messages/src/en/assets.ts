const TIGHTENING = `{tighteningTorqueNm, select, null {its torque ({tighteningTorques})}
  other {{tighteningTorqueNm, number, torque}}}` as const;
const CAPTURED = 'On the assumed curve, the captured torque cost';

/** What a release has cost, how a limiter is restored, and why a part has no forecast. */
export const assets = {
  'cost.no-maximum': 'The joint saw {peakNm, number, torque}; its maximum is not known.',
  'cost.over-maximum': `The joint saw {peakNm, number, torque}, at or over its maximum of {maxTorqueNm, number, torque}:
    inspect it before it runs again.`,
  'cost.under-maximum': 'The joint saw {peakNm, number, torque}, under its maximum of {maxTorqueNm, number, torque}.',
  'cost.life-unknown': 'The life that it cost is not known without joint.fatigueLimit.',
  'cost.no-life': `${CAPTURED} no fatigue life.`,
  'cost.life': `${CAPTURED} {damage, number, percentDigits2} of the fatigue life.`,

  'guide.lock-out': 'Stop the motor and lock it out before anyone goes near the limiter.',
  'guide.pressure': 'Never loosen a screw while the limiter is under pressure.',
  'guide.cover': "Put the protective cover back before the drive runs: a release throws oil and the tube's tip.",
  'guide.drive-clear': 'No foreign object is left in the drive.',
  'guide.reachable': 'The filler and the shear tube are turned to where they can be reached.',
  'guide.lug-tight': 'The shear lug is tight.',
  'guide.remove-tube': 'Take out the cut shear tube.',
  'guide.fit-tube': `Screw in a new {shearTube, select, null {} other {{shearTube} }}shear tube and tighten it to
    ${TIGHTENING}.`,
  'guide.tube-torque': '{shearTube}: {torqueNm, number, torque}',
  'guide.open-filler': 'Pull the plug from the filler.',
  'guide.connect-pump': 'Connect the pump to the filler, and open the shear tube by 1/8 of a turn.',
  'guide.pump': `Pump to {pumpToMPa, select, null {the pressure that the unit's chart gives for}
    other {{pumpToMPa, number, pressure}, which gives}} {setTorqueNm, number, torque}. Then tighten the shear tube to
    ${TIGHTENING}.`,
  'guide.close-filler': "Let the pump's pressure down, disconnect the pump and refit the plug.",
  'guide.source': `After NAJICO's SAFETY FIT catalogue, model-transcribed from a scan. The first step is illegible there,
    and the figure for L-28 is read from a merged cell. The unit's own manual and the site's rules come first.`,

  'part.drive-gone': 'Its drive is no longer in the plant file.',
  'part.not-fitted': 'It is not on a drive.',
} as const;
