import { parsePlant } from '../../dist/libs/sources/src/plant-file.js';

/** The drive of the benchmarks' plant file, with these signals besides torque. */
export function benchDrive(signals = {}) {
  const plant = {
    sources: { bus: { type: 'mqtt', url: 'mqtt://127.0.0.1' } },
    drives: [
      {
        id: 'd0',
        limiter: { setTorque: '480 kNm', calibration: [{ pressure: '80 MPa', torque: '480 kNm' }] },
        joint: { model: 'S450', angle: '2.5 deg', speed: '40 rpm' },
        signals: { torque: { source: 'bus', topic: 'torque', unit: 'kNm' }, ...signals },
      },
    ],
  };
  return parsePlant(JSON.stringify(plant), 'plant.yaml', { env: {} }).plant.drives[0];
}
