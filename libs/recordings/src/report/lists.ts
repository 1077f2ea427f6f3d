import type { LifeExplanation } from '@torquetwin/contracts/life-explanation.js';
import type { Analysis } from '../analysis.js';
import { damage, faultLength, figure, hours, percent, type Figures } from '../figures.js';
import { markup, table, type Content, type Markup } from './markup.js';

const MOST = { passes: 8, releases: 20, faults: 20, events: 4 };
const MIN_EVENT_SHARE = 1e-4;

const orDash = (value: number | null, write: (known: number) => string): string =>
  value === null ? '–' : write(value);
const whole = (text: string): Markup => markup`<span class="whole">${text}</span>`;
const firstOf = (shown: number, all: number): Content =>
  all > shown && markup`<p class="aside soft">The first ${shown} of ${all}.</p>`;

export function alarmList({ alarms }: Analysis, write: Figures): Content {
  const rows = alarms.map(({ priority, kind, raisedAt, count, message }) => [
    markup`<span class="priority ${priority}">${priority}</span>`,
    markup`<strong>${kind}</strong><br>${message}`,
    whole(write.time(raisedAt)),
    count,
  ]);
  return (
    rows.length > 0 &&
    markup`<h2>Alarms</h2>${table(['Priority', 'Alarm, and its last message', 'First', 'Times>'], rows)}`
  );
}

export function releaseList({ releases }: Analysis, write: Figures): Content {
  const rows = releases.slice(0, MOST.releases).map(({ at, status, cause, peakNm, releaseTorqueNm }) => {
    return [write.time(at), status, cause, write.torque(peakNm), write.torque(releaseTorqueNm)];
  });
  const more = firstOf(rows.length, releases.length);
  return (
    rows.length > 0 &&
    markup`<h2>Releases</h2>${table(['Time', 'Status', 'Cause', 'Peak>', 'Release torque>'], rows)}${more}`
  );
}

export function faultList({ sensorFaults }: Analysis, write: Figures): Content {
  const rows = sensorFaults.slice(0, MOST.faults).map((fault) => {
    const what = markup`<strong>${fault.kind} of ${fault.signal}</strong><br>${fault.message}`;
    return [whole(write.time(fault.startAt)), what, faultLength(fault)];
  });
  const more = firstOf(rows.length, sensorFaults.length);
  return (
    rows.length > 0 &&
    markup`<h2>Sensor faults</h2>${table(['Start', 'Fault, and what to check', 'Length>'], rows)}${more}`
  );
}

export function passList({ passes }: Analysis, write: Figures): Content {
  const rows = passes
    .toSorted((a, b) => b.peakNm - a.peakNm)
    .slice(0, MOST.passes)
    .map((pass) => [
      write.time(pass.startAt) + (pass.product === null ? '' : ` · ${pass.product}`),
      `${figure(pass.durationSeconds)} s`,
      write.torque(pass.peakNm),
      write.torque(pass.steadyNm),
      orDash(pass.taf, (taf) => taf.toFixed(2)),
      orDash(pass.ringHz, (hz) => `${hz.toFixed(1)} Hz`),
      orDash(pass.damage, damage),
    ]);
  const title =
    passes.length > rows.length
      ? `Passes: the ${rows.length} highest of ${passes.length.toLocaleString('en')}`
      : 'Passes';
  return (
    rows.length > 0 &&
    markup`<h2>${title}</h2>${table(['Start', 'Length>', 'Peak>', 'Steady>', 'TAF>', 'Ringing>', 'Fatigue life used>'], rows)}`
  );
}

export function slopeList({ slopes }: LifeExplanation): Markup {
  const rows = slopes.map(({ slope, inUse, damage: used, remainingHours, earliestHours }) => {
    const left = (value: number): string => hours(value).replace('over ', '> ');
    const cells = [String(slope), orDash(used, damage), orDash(earliestHours, left), orDash(remainingHours, left)];
    return inUse ? cells.map((cell) => markup`<strong>${cell}</strong>`) : cells;
  });
  return markup`<div><h3>If the S-N curve has another slope</h3>${table(['Slope', 'Life used>', 'At the earliest>', 'Typically>'], rows)}
<p class="aside soft">The bold row is the one in use.</p></div>`;
}

export function eventList({ events }: LifeExplanation, write: Figures): Content {
  const rows = events
    .filter(({ share }) => share >= MIN_EVENT_SHARE)
    .slice(0, MOST.events)
    .map(({ at, peakNm, share }) => [whole(write.time(at)), write.torque(peakNm), percent(share)]);
  return (
    rows.length > 0 &&
    markup`<div><h3>The moments that used most life</h3>${table(['Time', 'Peak>', 'Share>'], rows)}</div>`
  );
}

export function assumptionList({ assumptions }: LifeExplanation, write: Figures): Markup {
  const rows = assumptions
    .filter(({ key, value }) => key === null || value !== null)
    .map(({ about, key, value, unit, text }) => {
      const shown =
        typeof value !== 'number' ? value : unit === 'Nm' ? write.torque(value) : `${figure(value, 4)} ${unit ?? ''}`;
      return [about, text, shown, key !== null && markup`<code>${key}</code>`];
    });
  return table(['Of', 'Assumption', 'Value>', 'Key in a plant file'], rows);
}
