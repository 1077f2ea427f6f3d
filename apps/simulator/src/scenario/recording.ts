import { stringify } from 'csv-stringify/sync';
import { simulate } from './scenario-script.js';
import type { Scenario } from './scenario.js';

const ROWS_PER_CHUNK = 2000;

/**
 * A scenario as the rows of a CSV file, a piece at a time. What a lost link would have carried is left empty. A
 * gateway's backlog stands under its own time, as in a historian's export.
 */
export function* recording(scenario: Scenario): Generator<string> {
  const { recordEveryMs, durationSeconds } = scenario;
  const drive = simulate(scenario);
  const torqueNm = new Float64Array(1);
  const rows = Math.ceil(Math.round(durationSeconds * 1000) / recordEveryMs);
  let product = { name: drive.product, cell: '' };
  let piece = 'time_s,torque_kNm,pressure_MPa,speed_rpm,product\n';
  for (let row = 0; row < rows; row++) {
    drive.run(torqueNm);
    if (drive.product !== product.name) {
      product = { name: drive.product, cell: stringify([[drive.product]], { eof: false, escape_formulas: true }) };
    }
    const torque = drive.isUp('mqtt') ? (torqueNm[0]! / 1000).toFixed(2) : '';
    const polled = drive.isUp('modbus')
      ? `${drive.readPressureMPa().toFixed(2)},${drive.readSpeedRpm().toFixed(1)}`
      : ',';
    piece += `${((row * recordEveryMs) / 1000).toFixed(3)},${torque},${polled},${product.cell}\n`;
    drive.skip(recordEveryMs - 1);
    if ((row + 1) % ROWS_PER_CHUNK > 0) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
