import type { Joint } from '@torquetwin/plant/plant.js';
import type { DriveSpec } from '../model/simulated-drive.js';
import type { StandParts } from '../model/stands.js';
import { HOST, pressureAddress, RPM_PER_COUNT, speedAddress, topicOf, UNIT_ID, type Ports } from './addresses.js';

export const SHEAR_TUBE = 'L-39';

/** A simulated drive, with what a plant file says of it beyond its physics. */
export interface DescribedDrive {
  spec: DriveSpec;
  name: string;
  stand: string;
  parts: StandParts;
  usedLife: Joint['usedLife'];
}

/** The `sources` and `drives` of a plant file that watches these drives. */
export function plantSections(drives: DescribedDrive[], ports: Ports): string {
  return `# Where the signals come from: a PLC for the slow ones, and a broker for torque at 1 kHz.
sources:
  plc: { type: modbus-tcp, host: ${HOST}, port: ${ports.modbus}, unitId: ${UNIT_ID}, pollEvery: 50 ms }
  bus: { type: mqtt, url: 'mqtt://${HOST}:${ports.mqtt}' }

drives:
${drives.map(driveSection).join('\n')}`;
}

function driveSection({ spec, name, stand, parts, usedLife }: DescribedDrive, index: number): string {
  const { limiterModel, joint } = parts;
  const setTorque = `${spec.limiter.setTorqueNm / 1000} kNm`;
  const fromBus = (signal: Parameters<typeof topicOf>[1], unit?: string): string =>
    `${signal}: { source: bus, topic: ${topicOf(spec.id, signal)}${unit ? `, unit: ${unit}` : ''} }`;
  const torque = spec.hasGauge
    ? [fromBus('torque', 'kNm')]
    : [
        "# No strain gauge: torque is estimated from the motor's.",
        fromBus('motorTorque', 'kNm'),
        fromBus('motorSpeed', 'rpm'),
      ];
  const note = (text: string): string => (index === 0 ? ` # ${text}` : '');
  return `  - id: ${spec.id}
    name: ${JSON.stringify(name)}
    stand: ${JSON.stringify(stand)}
    limiter:
      model: ${limiterModel}
      setTorque: ${setTorque}${note("above the highest working torque, and under the joint's maximum")}
      calibration:${note('from the chart that comes with each unit')}
        - { pressure: ${spec.limiter.setPressureMPa} MPa, torque: ${setTorque} }
      shearTube: ${SHEAR_TUBE}
    joint:
      model: ${joint.model}${note('its ratings come from the catalogue')}
      angle: ${joint.angleDeg} deg
      length: ${joint.lengthMm} mm${note('with the tube, it gives the critical speed')}
      tube: { outerDiameter: ${joint.tubeMm.outer} mm, innerDiameter: ${joint.tubeMm.inner} mm }
      fatigue: { miner: ${joint.miner} }${note('how cycles under the fatigue limit count; elementary is more cautious')}
      usedLife: { fatigue: ${usedLife.fatigue}, bearing: ${usedLife.bearing} }${note('before monitoring began')}
    motor: { gearRatio: ${spec.gearRatio}, inertia: ${spec.motor.inertiaKgm2} kg m2, share: 100 % }${note('each spindle has its own')}
    driveLine: { rollInertia: ${spec.roll.inertiaKgm2} kg m2, spindleStiffness: ${spec.spindle.stiffnessNmPerRad / 1000} kNm/rad }
    signals:
      ${[...torque, fromBus('product')].join('\n      ')}
      pressure: { source: plc, table: holding, address: ${pressureAddress(index)}, type: float32, order: ABCD, unit: MPa }
      speed: { source: plc, table: holding, address: ${speedAddress(index)}, type: int16, scale: ${RPM_PER_COUNT}, unit: rpm }
`;
}
