const WORK = `{type, select, greasing {Greased} gauge_reading {Gauge read} restoration {Limiter restored}
  inspection {Joint inspected} limiter_overhauled {Limiter overhauled} joint_replaced {Joint replaced}
  bearing_replaced {Bearings replaced} other {{type}}}` as const;
const CHANGE = '{change, select, added {added} removed {removed} other {changed}}';
const WHERE = '{fromCommandLine, select, true { from the command line} other {}}';

/** The events and alarms that the daemon makes outside the twins. */
export const history = {
  'maintenance.done': `${WORK}.`,
  'maintenance.done-with': `${WORK}: {details}.`,
  'maintenance.serial': 'fitted {serial}',
  'maintenance.pressure': '{pressureMPa, number, pressureExact}',
  'maintenance.shear-tube': 'shear tube {shearTube}',
  'maintenance.downtime': '{downtimeSeconds, number, minutesFixed1} after the release',
  'maintenance.note': '{note}',
  'maintenance.correction': 'Correction of record {recordId}.',
  'maintenance.superseded': '(Superseded by record {recordId}.) {record}',

  'settings.drive-added': 'The drive was added to the plant file.',
  'settings.drive-removed': 'The drive has left the plant file. Its history is kept.',
  'settings.changed': 'The plant file changed {changes}.',
  'settings.value': '{setting} from {before} to {after}',
  'settings.section': '{setting}, which is {removed, select, true {removed} other {new}}',
  'settings.none': 'none',

  'reload.done': 'The plant file was reloaded.',
  'reload.drives': `Drives ${CHANGE}: {ids}.`,
  'reload.sources': `Sources ${CHANGE}: {ids}.`,
  'reload.waiting': 'Not in force until a restart: {keys}.',
  'reload.refused': `The plant file was not reloaded, and the one from before stays in force. The daemon's log says why.`,

  'import.done': `Imported {samples, number, grouped} torque {samples, plural, one {sample} other {samples}} from {file},
    taken from {from, date} to {to, date}.`,
  'import.release': 'An imported recording shows a {status} release of the limiter. Cause: {cause}.',

  'account.user-added': `User {name} added as {role}${WHERE}.`,
  'account.token-added': `Token {name} added as {role}${WHERE}.`,
  'account.role-changed': `Role of user {name} changed from {previousRole} to {role}${WHERE}.`,
  'account.password-changed': `Password of user {name} changed${WHERE}.`,
  'account.user-removed': `User {name} removed${WHERE}.`,
  'account.token-revoked': `Token {name} revoked${WHERE}.`,

  'outbox.discarded': 'What was set aside for {destination} was discarded: {count, number} in all.',
  'thread.restarted':
    "The database's {thread} thread died ({cause}) and was started again. Report it with the daemon's log.",
  'storage.failing': `Data is not being saved ({fault}). Alarms go on from memory. Free space or repair the disk, and do
    not restart the daemon until then; for a damaged database, restore a backup.`,
  'storage.low': "Less than {limitBytes, number, megabytes} is free on the data folder's disk. Free some space.",
} as const;
