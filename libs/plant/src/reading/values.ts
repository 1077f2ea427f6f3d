import {
  describeDimension,
  parseNumber,
  parseQuantity,
  QuantityError,
  withoutRoundingNoise,
  type Dimension,
} from '@torquetwin/mechanics/units.js';
import { z } from 'zod';
import { suggestName } from './suggest.js';

/** What a refused value's issue carries beside its message. */
export interface Refusal {
  cure: string;
  /** What the key takes, in words that quote nothing of the value. */
  expected: string;
}

export type Value<Output> = z.ZodType<Output, string | number | boolean>;

/** Throws from a `scalar`'s reader. */
export function refuse(cause: string, cure: string): never {
  throw new QuantityError(cause, cure);
}

/** A single value. `read` gets its text; `written` tells editors, through the JSON Schema, what YAML may stand there. */
export function scalar<Output>(
  expected: string,
  read: (text: string) => Output,
  written: z.ZodType<string | number | boolean, string | number | boolean> = z.union(
    [z.string(), z.number()],
    `Expected ${expected}`,
  ),
): Value<Output> {
  return written.transform((input, context) => {
    try {
      return read(String(input));
    } catch (error) {
      if (!(error instanceof QuantityError)) throw error;
      context.addIssue({ code: 'custom', message: error.reason, params: { cure: error.cure, expected } });
      return z.NEVER;
    }
  });
}

/** In the program's unit. */
export interface Bounds {
  above?: number;
  min?: number;
  max?: number;
  below?: number;
}

const BOUND_WORDS = { above: 'over', min: 'at least', max: 'at most', below: 'under' } as const;

function bounded(expected: string, bounds: Bounds, unit: string, read: (text: string) => number): Value<number> {
  const { above = -Infinity, min = -Infinity, max = Infinity, below = Infinity } = bounds;
  const range = Object.entries(bounds)
    .map(([bound, limit]: [string, number]) => `${BOUND_WORDS[bound as keyof Bounds]} ${limit}${limit ? unit : ''}`)
    .join(' and ');
  return scalar(range ? `${expected} (${range})` : expected, (text) => {
    const value = read(text);
    if (value > above && value >= min && value <= max && value < below) return value;
    return refuse(`"${text}" is out of range`, `Give a value that is ${range}`);
  });
}

export function text(): Value<string> {
  return scalar('some text', (value) => (value.trim() ? value : refuse('The value is empty', 'Fill it in')));
}

/** A name that goes into routes, topics and file names. */
export function identifier(): Value<string> {
  const rule = 'up to 64 letters (a to z), digits, - _ and ., starting with a letter or digit';
  return scalar(rule, (value) =>
    /^[A-Za-z0-9][\w.-]{0,63}$/.test(value) ? value : refuse(`"${value}" cannot be an id`, `Use ${rule}`),
  );
}

function readNumber(text: string): number {
  return /^0x[\da-f]+$/i.test(text) ? Number(text) : parseNumber(text);
}

export function number(bounds: Bounds = {}): Value<number> {
  return bounded('a number', bounds, '', readNumber);
}

export function integer(bounds: Bounds = {}): Value<number> {
  return bounded('a whole number', bounds, '', (text) => {
    // 9.600 is a whole number either way it is read, and the two differ.
    const value = /^\d+[.]\d{3}$/.test(text) ? NaN : readNumber(text);
    return Number.isInteger(value) ? value : refuse(`"${text}" is not a whole number`, 'Write it in digits alone');
  });
}

/** A plain fraction, or a percentage. */
export function share(bounds: Bounds): Value<number> {
  return bounded('a share, such as 0.85 or 85 %', bounds, '', (text) => {
    if (/[%％a-df-z]/i.test(text)) return parseQuantity(text, 'share');
    const value = parseNumber(text);
    const tooLarge = value > (bounds.max ?? bounds.below ?? Infinity);
    return tooLarge ? refuse(`"${text}" means ${value * 100} %`, `Write ${value} % if that is meant`) : value;
  });
}

const BOUND_UNITS: Partial<Record<Dimension, string>> = {
  torque: ' Nm',
  pressure: ' MPa',
  speed: ' rpm',
  angle: ' deg',
  time: ' s',
  length: ' mm',
  power: ' kW',
  force: ' N',
  frequency: ' Hz',
};

export function quantity(dimension: Dimension, bounds: Bounds = {}): Value<number> {
  const unit = BOUND_UNITS[dimension] ?? '';
  return bounded(describeDimension(dimension), bounds, unit, (text) => parseQuantity(text, dimension));
}

/** A time, read into milliseconds. The upper bound keeps it within what a timer can wait. */
export function milliseconds(bounds: Bounds): Value<number> {
  return bounded(describeDimension('time'), { ...bounds, max: bounds.max ?? 86_400_000 }, ' ms', (text) =>
    withoutRoundingNoise(parseQuantity(text, 'time') * 1000),
  );
}

/** A time, read into hours. */
export function hours(bounds: Bounds): Value<number> {
  return bounded('a time, such as 500 h', bounds, ' h', (text) =>
    withoutRoundingNoise(parseQuantity(text, 'time') / 3600),
  );
}

export function flag(): Value<boolean> {
  const read = (text: string): boolean => {
    if (/^(true|yes|on)$/i.test(text)) return true;
    return /^(false|no|off)$/i.test(text) ? false : refuse(`"${text}" is not true or false`, 'Write true or false');
  };
  return scalar('true or false', read, z.union([z.boolean(), z.string()], 'Expected true or false'));
}

/** One of a few words, in any letter case. */
export function choice<const Word extends string>(words: readonly Word[]): Value<Word> {
  const expected = `one of ${words.join(', ')}`;
  const read = (text: string): Word =>
    words.find((word) => word.toLowerCase() === text.normalize('NFKC').toLowerCase()) ??
    refuse(`"${text}" is not ${expected}`, suggestName(text, words).replace(/^Use one of .*/, 'Use one of these'));
  return scalar(expected, read, z.string(`Expected ${expected}`).meta({ examples: [...words] }));
}

export function hostName(): Value<string> {
  return scalar('a host name or IP address', (value) =>
    /^([\w.-]+|[\da-f.]*:[\da-f.]*:[\da-f:.]*(%\w+)?)$/i.test(value)
      ? value
      : refuse('This is not a host name or IP address', 'Give it with no scheme or port, such as 192.168.0.10'),
  );
}

/** Its errors never quote it, since a URL may hold a password. */
export function url(schemes: readonly string[], example: string): Value<string> {
  return scalar(`a URL such as ${example}`, (value) => {
    const parsed = URL.canParse(value) ? new URL(value) : null;
    if (parsed?.hostname && schemes.includes(parsed.protocol.slice(0, -1))) return value;
    return refuse(
      `This is not a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(' or ')}`,
      `Write it like ${example}`,
    );
  });
}
