import type { Message, Param, Worded } from '@torquetwin/contracts/message.js';
import { IntlMessageFormat, type Formatters } from 'intl-messageformat';

export type ListCode =
  'list.sentences' | 'list.commas' | 'list.semicolons' | 'list.and' | 'list.or' | 'list.lines' | 'list.options';

export interface Catalogue {
  locale: string;
  /**
   * ICU MessageFormat, by code. A line break and the indent around it count as one space. ICU allows no hyphen in the
   * key of a `select`, so `set_torque` there stands for `set-torque`.
   */
  texts: Readonly<Record<string, string>>;
  /** How to write `{value, number, STYLE}`. A style's name starts with `torque` if it takes Nm, `pressure` if MPa. */
  styles: Readonly<Record<string, (value: number) => string>>;
  separators: Readonly<Record<ListCode, string>>;
  /** Stands in for a figure that is null. */
  unknown: string;
}

/** A reader's own units and time zone. `text` is what the catalogue would have written. */
export interface Preferences {
  torque?: (torqueNm: number, text: string) => string;
  pressure?: (pressureMPa: number, text: string) => string;
  instant?: (instant: string) => string;
}

/** Never throws: what cannot be rendered comes out as its English `message`, or else as its code and parameters. */
export type Render = (message: Message | Worded) => string;

/** Each text is compiled at its first use, so keep the renderer for as long as the preferences hold. */
export function createRenderer(catalogue: Catalogue, preferences: Preferences = {}): Render {
  const { locale, texts, styles, separators } = catalogue;
  const compiled = new Map<string, IntlMessageFormat>();
  // The library hands a style's options to the formatter, and `unit` carries the style's name through.
  const formats = { number: Object.fromEntries(Object.keys(styles).map((name) => [name, { unit: name }])) };
  let plurals: Intl.PluralRules | undefined;
  const formatters: Formatters = {
    getNumberFormat: (_, options) =>
      ({ format: (value: unknown) => figure(value, options?.unit) }) as Intl.NumberFormat,
    getDateTimeFormat: () => ({ format: (at: unknown) => instant(String(at)) }) as Intl.DateTimeFormat,
    getPluralRules: () => (plurals ??= new Intl.PluralRules(locale)),
  };
  const instant = preferences.instant ?? String;

  function figure(value: unknown, style = 'plain'): string {
    if (typeof value !== 'number') return catalogue.unknown;
    const text = styles[style]!(value);
    if (style.startsWith('torque')) return preferences.torque?.(value, text) ?? text;
    return style.startsWith('pressure') ? (preferences.pressure?.(value, text) ?? text) : text;
  }

  function valueOf(param: Param): string | number | boolean | null {
    if (typeof param !== 'object' || param === null) return param;
    if ('code' in param) return sentence(param);
    return list(param, typeof param[0] === 'object' ? 'list.sentences' : 'list.commas');
  }

  function list(items: readonly Param[], code: ListCode): string {
    return items.map(valueOf).join(separators[code]);
  }

  function sentence({ code, params }: Message): string {
    if (Object.hasOwn(separators, code)) return list(params.items as Param[], code as ListCode);
    let format = compiled.get(code);
    if (!format) {
      const text = texts[code]!.replace(/\s*\n\s*/g, ' ');
      compiled.set(code, (format = new IntlMessageFormat(text, locale, formats, { formatters, ignoreTag: true })));
      hyphenateKeys(format.getAst());
    }
    const values: Record<string, ReturnType<typeof valueOf>> = {};
    for (const name in params) values[name] = valueOf(params[name]!);
    return format.format(values) as string;
  }

  return (message) => {
    const { code, params } = message;
    try {
      if (code !== null && params !== null) return sentence({ code, params });
    } catch {
      // A code of a later release, or a missing parameter, must not cost an alarm.
    }
    return 'message' in message ? message.message : `${code} ${JSON.stringify(params)}`;
  };
}

function hyphenateKeys(elements: ReturnType<IntlMessageFormat['getAst']>): void {
  for (const element of elements) {
    if (!('options' in element)) continue;
    const options = Object.entries(element.options);
    element.options = Object.fromEntries(options.map(([key, option]) => [key.replaceAll('_', '-'), option]));
    for (const [, { value }] of options) hyphenateKeys(value);
  }
}
