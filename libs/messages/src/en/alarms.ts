/** What happens to an alarm. `reading` is the alarm's own message. */
export const alarms = {
  'alarm.cleared': 'The {kind} alarm has returned to normal.',
  'alarm.dismissed': 'The {kind} alarm has returned to normal. {dismissal}',
  'alarm.acknowledged': 'The {kind} alarm was acknowledged.',
  'alarm.shelved': 'The {kind} alarm was shelved until {until, date}: {reason}',
  'alarm.unshelved': 'The {kind} alarm is off the shelf.',
  'alarm.suppressed': 'The {kind} alarm is suppressed, since it follows from {cause}.',
  'alarm.unsuppressed': 'The {kind} alarm has outlasted its cause. {reading}',
  'alarm.out-of-service': 'The {kind} alarm is out of service.',
  'alarm.back-in-service': 'The {kind} alarm is back in service. {reading}',
  'alarm.came-again': '{reading} It came again later. {dismissal}',
  'alarm.taken-out-of-service':
    '{kind, select, null {Every alarm} other {The {kind} alarm}} was taken out of service: {reason}',
  'alarm.returned-to-service': '{kind, select, null {Every alarm} other {The {kind} alarm}} was returned to service.',
} as const;
