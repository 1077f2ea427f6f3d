const FLEET = `{reads, select, true {A fleet view has only states, alarms and trends.}
  other {A fleet view changes nothing.}}` as const;

/** Why a request is refused. */
export const problems = {
  'problem.fields': '{errors}',
  'problem.field': '{field}: {error}',
  'problem.no-route': 'Cannot {method} {url}. /api/v1/openapi.json lists the routes.',
  'problem.too-large': 'request entity too large: the limit is {limitBytes, number} bytes.',
  'problem.too-many-requests': `This address has made more than {perMinute, number} requests in a minute. Wait as long as
    Retry-After says, then follow the socket events in place of polling, or raise server.maxRequestsPerMinute.`,
  'problem.internal-fault': "The request failed inside the daemon. The daemon's log has the cause.",
  'problem.bad-cursor': 'cursor: not one that this list gave. Pass the `next` of the previous page, or leave it out.',
  'problem.no-words': 'text: give at least one word or number to look for.',
  'problem.swapped-period': 'from: it is after `to`. Swap them.',

  'problem.not-ready': 'The daemon is starting or stopping.',
  'problem.not-live': 'The daemon is starting or stopping. Try again.',
  'problem.stopping': 'The daemon is stopping. Try again when it has started.',
  'problem.busy': 'Too many requests wait for the database. Try again in a moment.',
  'problem.thread-failing': "The database's {thread} keeps failing ({cause}). Report it with the daemon's log.",
  'problem.database': 'The database cannot be used ({fault}). Check the disk and try again.',
  'problem.not-written': 'The disk cannot be written ({fault}), so nothing was changed. Free space and try again.',
  'problem.not-durable':
    'The disk cannot be written ({fault}), so the change may not survive a power cut. Free space and try again.',
  'problem.record-not-durable': `The disk cannot be flushed ({fault}), so record {recordId} may not survive a power cut.
    Check the disk, and look for the record before you enter it again.`,
  'problem.not-reloaded': 'The plant file was not reloaded, and the one from before stays in force.',

  'problem.no-drive': 'There is no drive "{driveId}". GET /api/v1/drives lists them.',
  'problem.no-alarm': 'There is no open alarm "{alarmId}". GET /api/v1/alarms lists them.',
  'problem.no-part': 'No part has the id or serial number "{name}". GET /api/v1/parts lists them.',
  'problem.no-release': 'The drive has no release "{releaseId}". GET /api/v1/drives/{driveId}/releases lists them.',
  'problem.no-capture': `The drive has no capture "{captureId}". One is kept about 6 s after its moment;
    GET /api/v1/drives/{driveId}/captures lists them.`,
  'problem.no-webhook': 'There is no webhook "{destination}". GET /api/v1/outward lists them.',
  'problem.no-outbox': 'There is no outbox "{destination}". GET /api/v1/outward lists the destinations.',
  'problem.no-model': 'The catalogue has no model "{model}". List the catalogue to see its models.',
  'problem.misspelt-model': 'The catalogue has no model "{model}". Did you mean {models}?',
  'problem.no-model-with': 'No model has the {field} "{wanted}". Use one of {known}.',
  'problem.nothing-to-shelve': 'The alarm {alarmId} is {state}, so there is nothing to shelve.',
  'problem.in-service': 'Give driveId and kind as GET /api/v1/alarms/out-of-service lists them; these are not.',
  'problem.not-suspected': `The release is {status}, and only a suspected one can be confirmed or dismissed. Record a note
    in the maintenance history if you know better.`,
  'problem.nothing-to-restore': `The drive "{driveId}" has {rigid, select, true {a rigid coupling, with no shear tube}
    other {no limiter in the plant file}}, so there is nothing to restore.`,
  'problem.nothing-to-advise':
    'The drive "{driveId}" has no limiter that releases, so there is no setting to advise on.',
  'problem.key-reused': 'Idempotency-Key: it has made record {recordId}, which differs. Use a new key.',

  'problem.anonymous': 'This needs an identity. Sign in, or send an API token as "Authorization: Bearer TOKEN".',
  'problem.expired': 'Your sign-in has ended. Sign in again.',
  'problem.wrong-token': 'Authorization: the token is unknown or has been revoked. Send a valid one as "Bearer TOKEN".',
  'problem.wrong-password': 'The name or the password is wrong.',
  'problem.used-link': 'code: this link has been used, or is from an earlier start.',
  'problem.wrong-setup-code': 'code: open the set-up link that the daemon printed at its latest start.',
  'problem.too-many-attempts': 'Too many attempts to sign in. Try again in {retryAfterSeconds, number} s.',
  'problem.closed-route': 'This route names no role, so it is closed to everyone.',
  'problem.role': 'This needs the role {needed}, and {name} has the role {role}.',
  'problem.role-for-record': 'A record of type {type} needs the role {needed}, and {name} has the role {role}.',
  'problem.bad-host': 'Host: not a host name or an address.',
  'problem.foreign-host':
    'Host: this daemon does not answer to the name {name}. Add it to server.allowedHosts in the plant file.',
  'problem.foreign-origin':
    'Origin: a page from another address may not do this. A proxy must pass the Host header on unchanged.',
  'problem.set-up-already': 'The first user has been set up already. Sign in instead.',
  'problem.not-a-user': '{name} is not a user, and so has no password.',
  'problem.no-account': 'There is no {kind} named "{name}". List the {kind}s to see their names.',
  'problem.other-account': 'There is no {kind} named "{name}". That is the name of a {otherKind}.',
  'problem.last-admin': '{name} is the last admin. Make another user an admin first.',

  'problem.fleet-no-drive': 'There is no drive {driveId}. Here an id is DAEMON:DRIVE; /api/v1/drives lists them.',
  'problem.fleet-no-trends': 'This fleet view has no trends. Set fleet.influx in its plant file, or ask {daemon}.',
  'problem.fleet-no-owner': `${FLEET} Ask the daemon concerned; /api/v1/fleet has their addresses.`,
  'problem.fleet-own-alarm': `${FLEET} This alarm ends by itself when {daemon} is back in sight.`,
  'problem.fleet-ask-owner': `${FLEET} Send this to {daemon}{ownerUrl, select, null {} other {, at {ownerUrl}}}.`,
} as const;
