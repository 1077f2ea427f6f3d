import { access, constants, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { InputError } from '@torquetwin/contracts/input-error.js';
import type { Drive } from '@torquetwin/plant/plant.js';
import type { Analysis } from '@torquetwin/recordings/analysis.js';
import { unitDoubt } from '@torquetwin/recordings/findings.js';
import type { RecordingOpener } from '@torquetwin/recordings/reading/reader-thread.js';
import { analysisJson, analysisText } from '@torquetwin/recordings/summary.js';
import { LifeExplainer } from '@torquetwin/twin/life/life-explainer.js';
import type { TwinOutput } from '@torquetwin/twin/ports.js';
import { chooseDrive, type DriveFlags } from './drive-choice.js';
import { withProgress } from './progress-bar.js';
import type { ReadingFlags } from './reading-flags.js';
import { readingOptions } from './reading-options.js';

// Sample arrays are freed only when the young generation fills, so letting that grow costs a long file 45 MB.
// The start of a thread resets this flag, so the reader's thread is started before this file is loaded.
setFlagsFromString('--semi-space-growth-factor=1');

export interface AnalyzeFlags extends DriveFlags, ReadingFlags {
  json?: boolean;
  /** A file, or true for the standard output. */
  html?: string | true;
}

export async function analyseFile(
  file: string,
  open: RecordingOpener,
  drive: Drive,
  flags: ReadingFlags,
  listen?: (output: TwinOutput) => void,
): Promise<Analysis> {
  // Loading the twin before the flag is set would grow the young generation by 16 MB.
  const [recording, { Analyser, asRecorded }] = await Promise.all([
    open(readingOptions(flags, drive)),
    import('@torquetwin/recordings/analysis.js'),
  ]);
  const analyser = new Analyser(asRecorded(drive, recording.facts()), listen);
  for await (const readings of withProgress(recording, 'Reading')) analyser.add(readings);
  return analyser.finish(file, recording.facts());
}

export async function analyze(file: string, open: RecordingOpener, flags: AnalyzeFlags): Promise<void> {
  const { json, html } = flags;
  if (json && html === true) throw new InputError('--json and --html would both print. Give --html a file.');
  if (typeof html === 'string') await checkReportPath(html);
  const drive = chooseDrive(flags);
  const hasPlantFile = flags.config !== undefined;
  const explainer = html === undefined ? null : new LifeExplainer(drive.joint);
  const analysis = await analyseFile(file, open, drive, flags, (output) => {
    if (output.type === 'load-hour') explainer?.add(output.load);
  });
  const doubt = flags.torqueUnit === undefined ? unitDoubt(analysis) : null;
  if (doubt && !analysis.state.life.estimated) {
    throw new InputError(
      `${file}: ${doubt} Check the joint, and give the unit that the numbers are really in with --torque-unit. ` +
        "If the header's unit is right, give that, and those samples are left out.",
    );
  }
  if (html !== undefined && explainer) {
    const { analysisHtml } = await import('@torquetwin/recordings/report/report.js');
    const report = analysisHtml(analysis, explainer.explain(analysis.state.life), hasPlantFile);
    if (html === true) return void process.stdout.write(report);
    await writeFile(html, report);
    console.error(`Wrote the report to ${html}.`);
  }
  console.log(
    json ? JSON.stringify(analysisJson(analysis, hasPlantFile), null, 2) : analysisText(analysis, hasPlantFile),
  );
}

/** Before the long reading. A slip in the order of the arguments must not put the report in place of a recording. */
async function checkReportPath(path: string): Promise<void> {
  const existing = await stat(path).catch(() => null);
  if (existing?.isDirectory() || (existing?.isFile() && existing.size > 0 && !/\.html?$/i.test(path))) {
    throw new InputError(
      `--html ${path}: that exists, and is no HTML file. Give the report a name such as report.html.`,
    );
  }
  await access(existing ? path : dirname(path), constants.W_OK).catch(() => {
    throw new InputError(
      `--html ${path}: it cannot be written. Choose a folder that exists, and that this user may write in.`,
    );
  });
}
