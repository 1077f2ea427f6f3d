/** The historian, and the daemons that a fleet view follows. */
export const outward = {
  'historian.behind': `InfluxDB is more than {limitSeconds, number, plain} s behind; the points are kept until it takes
    them. {cause}`,
  'historian.outbox-full': 'The outbox for InfluxDB is full, and its oldest points are being dropped. {cause}',
  'historian.catching-up': 'It is catching up.',
  'historian.set-aside':
    'InfluxDB has refused some points, which were set aside. GET /api/v1/outward/influx/set-aside tells why.',

  'fleet.offline': '{daemon} is offline. {cause}',
  'fleet.unknown': 'The state of {daemon} is unknown. {cause}',
  'fleet.incomplete': 'The view of {daemon} is incomplete. {cause}',
  'fleet.no-broker': 'The fleet view has no connection to the broker.',
  'fleet.no-status': 'The broker has no status of it. Check outward in its plant file.',
  'fleet.bad-status': 'Its status cannot be used: {fault}.',
  'fleet.died': 'It died, or lost the broker.',
  'fleet.stopped': 'It was stopped.',
  'fleet.silent': 'It has given no sign of life for over {seconds, number, plain} s.',
  'fleet.waiting': 'Waiting for a sign of life.',
  'fleet.missing-drives':
    'No readable state of {driveIds}{more, plural, =0 {} other { and {more, number, plain} more}}.',
  'fleet.missing-alarms': '{count, number, plain} of its alarms cannot be shown.',

  'influx.cannot-read': 'Trends cannot be read from InfluxDB at {address}: {cause}.',
  'influx.cannot-read-older': 'Older trends cannot be read from InfluxDB at {address}: {cause}.',
} as const;
