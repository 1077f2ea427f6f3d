import { basename } from 'node:path';
import type { LifeExplanation } from '@torquetwin/contracts/life-explanation.js';
import type { Analysis } from '../analysis.js';
import { counted, figure, Figures, percent } from '../figures.js';
import { caveats, describeColumns, describeLayout } from '../findings.js';
import { inFlags } from '../in-flags.js';
import { tiles, verdict } from './headline.js';
import { alarmList, assumptionList, eventList, faultList, passList, releaseList, slopeList } from './lists.js';
import { matrixPlot, spectrumPlot } from './load-plots.js';
import { markup, table, type Content, type Markup } from './markup.js';
import { FULL_WIDTH, HALF_WIDTH } from './plot.js';
import { peakPlot, signalPlot, tafPlot, torquePlot } from './signal-plots.js';
import { STYLE } from './style.js';

/** One page that needs no script and no other file. */
export function analysisHtml(analysis: Analysis, explanation: LifeExplanation, hasPlantFile: boolean): string {
  const { file, drive, recording, peak, releases, fromMs, toMs } = analysis;
  const write = new Figures(peak.torqueNm, recording.dated);
  const title = hasPlantFile ? drive.name : basename(file);
  const subject = [
    hasPlantFile && basename(file),
    drive.joint.model !== null && `Joint ${drive.joint.model}`,
    recording.dated && `${write.time(fromMs).replace(' UTC', '')} to ${write.time(toMs)}`,
  ];
  const notes = caveats(analysis, hasPlantFile).map((caveat) => markup`<li>${caveat}</li>`);
  const taf = tafPlot(analysis);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}: load and life report</title><style>${STYLE}</style></head><body><main>
<header><p class="kicker">Load and life report</p><h1>${title}</h1><p class="soft">${subject.filter(Boolean).join(' · ')}</p></header>
${verdict(analysis, write)}${tiles(analysis, write, hasPlantFile ? String : inFlags)}
${notes.length > 0 && markup`<ul class="caveats soft">${notes}</ul>`}
<h2>The recording</h2>
<figure>${torquePlot(analysis, write)}${signalPlot(analysis, 'speed')}${signalPlot(analysis, 'pressure')}
<figcaption>Each trace spans the least and greatest sample of its moment. The ring marks the peak${releases.length > 0 && ', and a triangle a release'}.${analysis.sensorFaults.length > 0 && ' Shading marks a sensor fault; samples that were set aside are not drawn.'}</figcaption></figure>
<div class="${taf ? 'pair' : 'alone'}">${captioned('Around the peak', peakPlot(analysis, write, taf ? HALF_WIDTH : FULL_WIDTH), `${write.torque(peak.torqueNm)} at ${write.time(peak.atMs)}.`)}
${taf && captioned('Torque amplification at the bite', taf, 'One dot a pass: the first crest over the torque just after it.')}</div>
${alarmList(analysis, write)}${faultList(analysis, write)}${releaseList(analysis, write)}${passList(analysis, write)}${fatigueSection(analysis, explanation, write)}
<h2>What the figures rest on</h2><div class="pair">${driveFacts(analysis, write)}${fileFacts(analysis)}</div>
${assumptionList(explanation, write)}
<footer>Made by torquetwin. Hours are operating hours. They are estimates from the assumptions above, and replace no inspection.</footer>
</main></body></html>
`.text;
}

function captioned(title: string, plot: Markup, caption: string): Markup {
  return markup`<figure><h3>${title}</h3>${plot}<figcaption>${caption}</figcaption></figure>`;
}

function fatigueSection({ drive }: Analysis, explanation: LifeExplanation, write: Figures): Content {
  if (explanation.matrix.cells.length === 0) return null;
  const spectrum = spectrumPlot(explanation, drive.joint.fatigueLimitNm, write);
  return markup`<h2>Where the fatigue life goes</h2><div class="pair">
${captioned('Load spectrum', spectrum, 'Shaded: how many cycles reached each amplitude. Line: how many the joint is taken to bear.')}
${captioned('Rainflow matrix', matrixPlot(explanation, write), 'Darker cells hold more cycles. The outlined ones do at least half of the damage.')}
</div><div class="pair">${eventList(explanation, write)}${slopeList(explanation)}</div>`;
}

function driveFacts({ drive: { joint }, state: { limiter } }: Analysis, write: Figures): Markup {
  const rows = [
    ['Joint', joint.model ?? 'no model named'],
    ['Fatigue limit, Tw', write.torque(joint.fatigueLimitNm)],
    ['Maximum torque, Ty', write.torque(joint.maxTorqueNm)],
    ...(joint.bearingRatingNm === null ? [] : [['Bearing rating, 2RC', write.torque(joint.bearingRatingNm)]]),
    ['Life used before', `${percent(joint.usedLife.fatigue)} fatigue, ${percent(joint.usedLife.bearing)} bearings`],
    ...(limiter ? [[`Limiter ${limiter.model ?? ''}`, `set to ${write.torque(limiter.setTorqueNm)}`]] : []),
  ];
  return markup`<div>${table(['The drive', '>'], rows)}</div>`;
}

function fileFacts({ recording, state: { signals, life } }: Analysis): Markup {
  const { samples = 0, rateHz = null } = signals.torque ?? {};
  const rate = rateHz === null ? '' : ` at ${figure(rateHz, 4)} Hz`;
  const coverage = life.coverage === null ? '' : `, covering ${percent(life.coverage)} of the time`;
  const lines = [
    describeLayout(recording),
    ...describeColumns(recording),
    counted(samples, 'sample') + rate + coverage,
  ];
  return markup`<div>${table(
    ['The file, as it was read'],
    lines.map((line) => [line]),
  )}</div>`;
}
