import { Option, type Command } from 'commander';

/** The flags that `analyze` and `import` share, as commander gives them. */
export interface ReadingFlags {
  torque?: string;
  pressure?: string;
  speed?: string;
  time?: string;
  signal?: string[];
  torqueUnit?: string;
  pressureUnit?: string;
  speedUnit?: string;
  timeUnit?: string;
  unit?: string[];
  rate?: string;
  start?: string;
  zone?: string;
  dateOrder?: 'dmy' | 'mdy' | 'ymd';
  decimal?: 'point' | 'comma';
  encoding?: string;
  sheet?: string;
}

export function addReadingFlags(command: Command): Command {
  const collect = (value: string, before: string[] = []): string[] => [...before, value];
  return command
    .optionsGroup('Columns, by name or by number, where their names do not tell ("none" leaves one out):')
    .option('--torque <column>', "the shaft's torque")
    .option('--pressure <column>', "the limiter's oil pressure")
    .option('--speed <column>', "the joint's speed")
    .option('--time <column>', 'the time of each row')
    .option('--signal <name=column>', 'any other signal, such as angle=Tilt; may be repeated', collect)
    .optionsGroup('What the file does not say:')
    .option('--torque-unit <unit>', 'such as kNm, Nm or "tf m"')
    .option('--pressure-unit <unit>', 'such as MPa or bar')
    .option('--speed-unit <unit>', 'such as rpm')
    .option('--time-unit <unit>', 'such as s or ms; excel for spreadsheet dates')
    .option('--unit <name=unit>', 'the unit of any other signal; may be repeated', collect)
    .option('--rate <Hz>', 'rows a second, where there are no times or they are too coarse')
    .option('--start <time>', 'when the first row was taken, such as 2026-01-31T14:05:00+09:00')
    .option('--zone <zone>', "the zone of times that name none, such as Asia/Tokyo (default: this computer's)")
    .addOption(new Option('--date-order <order>', 'for dates such as 01/02/2026').choices(['dmy', 'mdy', 'ymd']))
    .addOption(new Option('--decimal <mark>', 'for numbers such as 1,234').choices(['point', 'comma']))
    .option('--encoding <name>', 'such as gbk; UTF-8, UTF-16, Windows-1252 and Shift-JIS need none')
    .option('--sheet <name>', 'the sheet of a workbook');
}
