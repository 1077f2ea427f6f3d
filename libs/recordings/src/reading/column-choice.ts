import { findUnit } from '@torquetwin/mechanics/units.js';
import { MOTOR_LOAD_SIGNALS, SIGNAL_NAMES, type SignalName } from '@torquetwin/plant/signal-kinds.js';
import { keyOf, wordsOf, type Column } from './column-name.js';
import { columnFlag, NO_COLUMN, type RecordingOptions } from './options.js';
import { quote, Refusal } from './refusal.js';

const TORQUE_WORDS = /torque|drehmoment|トルク|扭矩|转矩|토크|^(trq|torq|tq|couple|coppia|moment)$/;
/** A column with one of these words holds some other torque than the shaft's. */
const OTHER_TORQUE = /motor|モータ|電動機|limit|^(set|setpoint|ref|reference|soll|demand|release|peak|max|min|rated)$/;

/** Besides each signal's own name. A name that fits other quantities of a mill too is left for the user to give. */
const OTHER_NAMES: Partial<Record<string, string[]>> = {
  torque: ['shaft torque', 'spindle torque', 'joint torque', 'drehmoment', 'トルク'],
  pressure: ['oil pressure', 'limiter pressure', 'druck', 'öldruck', '圧力', '油圧'],
  speed: ['shaft speed', 'spindle speed', 'roll speed', 'rpm', 'drehzahl', '回転数', '回転速度'],
  angle: ['joint angle', 'spindle angle'],
  oilTemperature: ['oil temp'],
  product: ['product id', 'coil', 'coil id'],
};
const MAX_LISTED = 12;

function answersTo(column: Column, names: readonly string[]): boolean {
  return column.names.some((name) => names.some((wanted) => keyOf(wanted) === keyOf(name) && keyOf(name) !== ''));
}

function mentionsTorque({ names }: Column): boolean {
  return wordsOf(names[0] ?? '').some((word) => TORQUE_WORDS.test(word));
}

function hasTorqueUnit({ unit }: Column): boolean {
  return findUnit(unit ?? '', 'torque') !== null;
}

/** Whether a header with this column may be the one that the user means. */
export function mayBeTorque(column: Column, { columns, estimatesTorque }: RecordingOptions): boolean {
  if (estimatesTorque && answersTo(column, MOTOR_LOAD_SIGNALS)) return true;
  return columns?.torque === undefined ? mentionsTorque(column) : answersTo(column, [columns.torque]);
}

export function labelOf({ cell, title }: Column): string {
  return title === '' ? `column ${cell + 1}` : quote(title);
}

export function listColumns(columns: Column[]): string {
  const more = columns.length > MAX_LISTED ? ` and ${columns.length - MAX_LISTED} more` : '';
  return columns.slice(0, MAX_LISTED).map(labelOf).join(', ') + more;
}

/** The column that an option names. */
export function namedColumn(columns: Column[], signal: SignalName | 'time', given: string): Column {
  const exact = columns.filter(({ title }) => title === given);
  const named = exact.length > 0 ? exact : columns.filter((column) => answersTo(column, [given]));
  const found = single(named, signal) ?? columns.find(({ cell }) => String(cell + 1) === given);
  if (found) return found;
  throw new Refusal(
    `There is no column ${quote(given)}; the file has ${listColumns(columns)}`,
    `Give one of these, or its number, as in ${columnFlag(signal, '2')}`,
  );
}

function single(candidates: Column[], signal: SignalName | 'time'): Column | undefined {
  if (candidates.length <= 1) return candidates[0];
  const listed = candidates.slice(0, MAX_LISTED).map((column) => `${labelOf(column)} (number ${column.cell + 1})`);
  throw new Refusal(
    `Several columns may be the ${signal}: ${listed.join(', ')}`,
    `Choose one by its name or number, as in ${columnFlag(signal, String(candidates[0]!.cell + 1))}`,
  );
}

function ownNames(signal: SignalName): string[] {
  return [signal, ...(OTHER_NAMES[signal] ?? [])];
}

function findTorque(columns: Column[]): Column | undefined {
  const ofShaft = columns.filter(({ names }) => !wordsOf(names[0] ?? '').some((word) => OTHER_TORQUE.test(word)));
  return (
    single(
      columns.filter((column) => answersTo(column, ownNames('torque'))),
      'torque',
    ) ??
    single(ofShaft.filter(mentionsTorque), 'torque') ??
    single(ofShaft.filter(hasTorqueUnit), 'torque') ??
    (columns.length === 1 && columns[0]!.title === '' ? columns[0] : undefined)
  );
}

/** The column of each signal that the file has. Beside `F1 top torque`, the speed may be `F1 top speed`. */
export function chooseColumns(columns: Column[], options: RecordingOptions): Map<SignalName, Column> {
  const chosen = new Map<SignalName, Column>();
  for (const signal of SIGNAL_NAMES) {
    const given = options.columns?.[signal];
    if (given !== undefined && given !== NO_COLUMN) chosen.set(signal, namedColumn(columns, signal, given));
  }
  const free = (): Column[] => columns.filter((column) => ![...chosen.values()].includes(column));
  const torque = chosen.get('torque') ?? findTorque(free());
  if (torque) chosen.set('torque', torque);
  const torqueKey = keyOf(torque?.names[0] ?? '');
  for (const signal of SIGNAL_NAMES) {
    if (chosen.has(signal) || options.columns?.[signal] === NO_COLUMN) continue;
    const besideTorque = torqueKey.includes('torque') ? [torqueKey.replace('torque', signal.toLowerCase())] : [];
    const found =
      single(
        free().filter((column) => answersTo(column, besideTorque)),
        signal,
      ) ??
      single(
        free().filter((column) => answersTo(column, ownNames(signal))),
        signal,
      );
    if (found) chosen.set(signal, found);
  }
  if (torque || (options.estimatesTorque && MOTOR_LOAD_SIGNALS.some((signal) => chosen.has(signal)))) return chosen;
  throw new Refusal(
    `No column is named as the shaft's torque; the file has ${listColumns(columns)}`,
    'Choose one with --torque, by its name or its number',
  );
}

/** Columns that may hold the speed or the pressure, but are not named clearly enough to be taken for it. */
export function passedOver(columns: Column[], chosen: Map<SignalName, Column>, options: RecordingOptions): string[] {
  const free = columns.filter((column) => ![...chosen.values()].includes(column));
  return (['speed', 'pressure'] as const).flatMap((signal) => {
    if (chosen.has(signal) || options.columns?.[signal] === NO_COLUMN) return [];
    const like = free.filter(
      ({ names, unit }) => keyOf(names[0] ?? '').includes(signal) || findUnit(unit ?? '', signal),
    );
    if (like.length === 0) return [];
    const whose = signal === 'speed' ? "the joint's speed" : "the limiter's oil pressure";
    const flag = columnFlag(signal, String(like[0]!.cell + 1));
    return `Not used: ${listColumns(like)}. If that is ${whose}, name it, as in ${flag}.`;
  });
}
