import type { Waveform } from '@torquetwin/samples/block.js';
import type { StageContext } from '../stage.js';

/** Torque as it is counted: less the gauge's known zero error at each sample's time. */
export function withoutZero(context: Pick<StageContext, 'zeroNmAt'>, torque: Waveform): Waveform {
  const { t0Ms, periodMs, values } = torque;
  const [firstNm, lastNm] = [context.zeroNmAt(t0Ms), context.zeroNmAt(t0Ms + (values.length - 1) * periodMs)];
  if (firstNm === 0 && lastNm === 0) return torque;
  const counted = values.map(
    (value, i) => value - (firstNm === lastNm ? firstNm : context.zeroNmAt(t0Ms + i * periodMs)),
  );
  return { t0Ms, periodMs, values: counted };
}
