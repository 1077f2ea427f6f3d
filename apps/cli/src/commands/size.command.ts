import { flagOf, SIZE_OPTIONS, type SizeOptions } from '@torquetwin/catalog/sizing/size-options.js';
import { Option, type Command } from 'commander';

const EXAMPLES = `
Examples:
  torquetwin size --torque 120kNm --peak-torque 400kNm --speed 40rpm --angle 2.5deg --life 20000h
  torquetwin size --power 2000kW --motor-speed 600rpm --ratio 0.1 --peak-load-factor 2.5 --spindles 2 --angle 2deg
  torquetwin size --model FJ-42 --torque 30Nm --speed 700rpm --angle 10deg`;

export function register(program: Command): void {
  const command = program
    .command('size')
    .description('choose the smallest joint of each series for a duty, or check one model')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES);
  for (const [topic, options] of Object.entries(SIZE_OPTIONS)) {
    for (const [name, [takes, help]] of Object.entries<readonly [string, string]>(options)) {
      const option = new Option(`${flagOf(name)} <${takes}>`, help).helpGroup(`${topic}:`);
      if (name === 'case') option.argParser((text, earlier?: string[]) => [...(earlier ?? []), text]);
      command.addOption(option);
    }
  }
  command.action(async ({ json, ...options }: SizeOptions & { json?: boolean }) => {
    const { size } = await import('@torquetwin/catalog/sizing/sizing.js');
    const { describeSizing } = await import('../catalog/size-text.js');
    const sizing = size(options, flagOf);
    console.log(json ? JSON.stringify(sizing, null, 2) : describeSizing(sizing));
  });
}
