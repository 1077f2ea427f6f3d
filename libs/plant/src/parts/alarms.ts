import { settingOf, type AlarmSetting, type AlarmSettings } from '@torquetwin/alarms/kinds.js';
import { ALARM_KINDS, PRIORITIES, type AlarmKind } from '@torquetwin/contracts/alarm-kinds.js';
import { parseQuantity } from '@torquetwin/mechanics/units.js';
import { z } from 'zod';
import { section, type ConfigNode } from '../reading/config-node.js';
import { choice, flag, milliseconds, refuse, scalar, share } from '../reading/values.js';

const LIFE_KINDS = ALARM_KINDS.filter((kind) => 'hoursLeft' in settingOf(kind));

/** The key names the unit, so a bare number is taken too. */
const hoursValue = scalar('a time, such as 720 h', (written) => {
  const hours = parseQuantity(/\d$/.test(written) ? `${written} h` : written, 'time') / 3600;
  return hours >= 0 ? hours : refuse(`"${written}" is negative`, 'Write it like 720 h');
});

const alarmSchema = z.strictObject({
  enabled: flag().optional().describe('False turns this alarm off.'),
  priority: choice(PRIORITIES).optional().describe('The priority of this alarm.'),
  threshold: share({ above: 0, max: 10 })
    .optional()
    .describe('The line: a share of what the alarm compares with, or a damage sum.'),
  deadband: share({ min: 0, below: 1 })
    .optional()
    .describe('How far back over the line the value must come to clear, as a share of the line.'),
  delay: milliseconds({ min: 0 }).optional().describe('How long the condition must hold to raise the alarm.'),
  clearDelay: milliseconds({ min: 0 }).optional().describe('How long the condition must be gone to clear it.'),
  hoursLeft: hoursValue.optional().describe('For the two life alarms: the operating time left, such as 720 h.'),
});

export const alarmsSchema = z.strictObject(
  Object.fromEntries(ALARM_KINDS.map((kind) => [kind, section(alarmSchema, `Settings of the alarm ${kind}.`)])),
);

export function readAlarms(node: ConfigNode): AlarmSettings {
  node.read(alarmsSchema);
  const given = ALARM_KINDS.filter((kind) => node.at(kind).given);
  return Object.fromEntries(given.map((kind) => [kind, readAlarm(node.at(kind), kind)]));
}

function readAlarm(node: ConfigNode, kind: AlarmKind): AlarmSetting {
  const { delay, clearDelay, ...fields } = node.read(alarmSchema);
  const defaults = settingOf(kind);
  if (defaults.ofDaemon) {
    node.error(
      `The alarm ${kind} is about the daemon, not a drive`,
      'Remove it; to silence it, take it out of service',
    );
  }
  if (fields.hoursLeft !== undefined && !LIFE_KINDS.includes(kind)) {
    node.at('hoursLeft').error(`Only ${LIFE_KINDS.join(' and ')} have this key`, 'Remove it');
  }
  for (const key of defaults.ofDaemon || 'threshold' in defaults ? [] : (['threshold', 'deadband'] as const)) {
    if (fields[key] !== undefined) node.at(key).error(`The alarm ${kind} has no line to set`, 'Remove it');
  }
  for (const key of defaults.ofDaemon || 'delayMs' in defaults ? [] : ['delay', 'clearDelay']) {
    if (node.at(key).given) node.at(key).error(`The alarm ${kind} has no delay to set`, 'Remove it');
  }
  const setting: AlarmSetting = { ...fields, delayMs: delay, clearDelayMs: clearDelay };
  // A key that is left out must not hide its default when the setting is spread over it.
  return Object.fromEntries(Object.entries(setting).filter(([, value]) => value !== undefined));
}
