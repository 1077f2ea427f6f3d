import type { Life } from '@torquetwin/contracts/life.js';
import type { Analysis } from '../analysis.js';
import { counted, duration, percent, type Figures } from '../figures.js';
import { describeHoursLeft, describeLifeUsed, hoursLeftOf } from '../findings.js';
import { markup, type Markup } from './markup.js';

/** The gravest thing that the recording shows, in a sentence or two. */
export function verdict(
  { drive: { joint }, state: { life }, peak, releases, alarms, sensorFaults }: Analysis,
  write: Figures,
): Markup {
  const peakNm = Math.abs(peak.torqueNm);
  const real = alarms.filter(({ sensorFault }) => sensorFault === null);
  const say = (lead: string, rest: string): Markup =>
    markup`<p class="verdict ${real[0]?.priority ?? 'plain'}"><strong>${lead}</strong> ${rest}</p>`;
  const confirmed = releases.filter(({ status }) => status === 'confirmed').length;
  const rest = [
    confirmed > 0 && `The limiter released ${confirmed === 1 ? 'once' : `${confirmed} times`}.`,
    releases.length > confirmed &&
      `There ${releases.length - confirmed === 1 ? 'is' : 'are'} ${counted(releases.length - confirmed, 'suspected release')}.`,
    real.length > 0 && `${counted(real.length, 'kind')} of alarm would have been raised.`,
    alarms.length === 0 && 'No alarm would have been raised.',
    sensorFaults.length > 0 &&
      `The signals had ${counted(sensorFaults.length, 'sensor fault')}${real.length < alarms.length ? ', which caused a false alarm' : ''}.`,
  ]
    .filter(Boolean)
    .join(' ');
  if (life.inspectionRequired) return say("The torque reached the joint's maximum: have the joint inspected.", rest);
  if (joint.fatigueLimitNm === null)
    return say("The joint's fatigue limit is unknown, so the load was not judged.", '');
  const side = peakNm >= joint.fatigueLimitNm ? 'went over' : 'stayed under';
  return say(`The torque ${side} the joint's fatigue limit of ${write.torque(joint.fatigueLimitNm)}.`, rest);
}

function tile(name: string, value: string, ...details: (string | Markup | false)[]): Markup {
  return markup`<div><dt>${name}</dt><dd>${value}</dd>${details.map((detail) => detail !== false && markup`<dd>${detail}</dd>`)}</div>`;
}

function lifeTile(name: string, life: Life['fatigue'] | Life['bearing'], word: (advice: string) => string): Markup {
  const used = describeLifeUsed(life);
  const left = hoursLeftOf(life);
  if (!left) return tile(name, '–', word(life.reason ?? describeHoursLeft(life)), ...used);
  return tile(
    name,
    left.first.replace('over ', '> '),
    left.typical !== null && `at the earliest; typically ${left.typical}`,
    life.provisionalReason !== null && markup`<strong>Provisional</strong>`,
    ...used,
  );
}

export function tiles(
  { drive, state, peak, passes, fromMs, toMs }: Analysis,
  write: Figures,
  word: (advice: string) => string,
): Markup {
  const { life } = state;
  const shareOf = (limitNm: number | null, name: string): string | false =>
    limitNm !== null && `${percent(Math.abs(peak.torqueNm) / limitNm)} of the ${name}`;
  const cycles = life.fatigue.cycles !== null && counted(life.fatigue.cycles, 'load cycle');
  return markup`<dl class="tiles">${[
    tile(
      'Peak torque',
      write.torque(peak.torqueNm),
      shareOf(drive.joint.fatigueLimitNm, 'fatigue limit'),
      shareOf(drive.joint.maxTorqueNm, 'maximum'),
    ),
    lifeTile('Fatigue life left at this duty', life.fatigue, word),
    lifeTile('Bearing life left at this duty', life.bearing, word),
    tile('Recorded', duration((toMs - fromMs) / 1000), counted(passes.length, 'pass', 'passes'), cycles),
  ]}</dl>`;
}
