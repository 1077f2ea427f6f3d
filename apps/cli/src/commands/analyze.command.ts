import type { Command } from 'commander';
import type { AnalyzeFlags } from '../recordings/analyze.js';
import { addReadingFlags } from '../recordings/reading-flags.js';

export function register(program: Command): void {
  const command = program
    .command('analyze')
    .alias('analyse')
    .description('run a recording through the twin: life used, passes, releases and alarms; it stores nothing')
    .argument('<file>', 'CSV or other text, .gz, .xlsx or .lvm; - for the standard input')
    .option('--json', 'print JSON')
    .option('--html [file]', 'write a report with plots, to a file or to the standard output')
    .optionsGroup('The drive, from a plant file:')
    .option('--config <file>', 'the plant file')
    .option('--drive <id>', 'the drive, if the file has several')
    .optionsGroup('Or with no plant file:')
    .option('--joint <model>', 'a joint of the catalogue, such as S450')
    .option('--angle <deg>', "the joint's working angle")
    .option('--rpm <rpm>', "the joint's speed, if the recording has none")
    .option('--fatigue-limit <torque>', 'Tw, such as "450 kNm", for a joint that is not in the catalogue')
    .option('--max-torque <torque>', 'Ty')
    .option('--bearing-rating <torque>', '2RC')
    .option('--set-torque <torque>', "the limiter's set torque")
    .option('--set-pressure <pressure>', 'the oil pressure that gives it, such as "80 MPa"');
  addReadingFlags(command).action(async (file: string, flags: AnalyzeFlags) => {
    const { prepareReader } = await import('@torquetwin/recordings/reading/reader-thread.js');
    const open = await prepareReader(file);
    const { analyze } = await import('../recordings/analyze.js');
    await analyze(file, open, flags);
  });
}
