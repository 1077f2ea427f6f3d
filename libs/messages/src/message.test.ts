import { readdirSync } from 'node:fs';
import { IntlMessageFormat } from 'intl-messageformat';
import { describe, expect, test } from 'vitest';
import { en } from './en/index.js';
import { english, listOf, messageOf, msg, sentences, worded } from './message.js';
import { createRenderer } from './renderer.js';

const AT = '2025-03-01T06:00:00.000Z';

describe('the English catalogue', () => {
  test('every entry parses, and names only styles that exist', () => {
    for (const [code, text] of Object.entries(en.texts)) {
      const ast = JSON.stringify(new IntlMessageFormat(text, 'en', undefined, { ignoreTag: true }).getAst());
      for (const [, style] of ast.matchAll(/"style":("\w+"|\{)/g))
        expect(en.styles, code).toHaveProperty(style!.slice(1, -1));
      // In ICU an apostrophe before a brace quotes it, and the argument would be printed as its name.
      expect(text, code).not.toMatch(/(?<!')'[{}#]/);
    }
  });

  test('holds every area, and no two areas share a code', async () => {
    const files = readdirSync(new URL('en', import.meta.url)).filter((file) => !/^(index|styles)\./.test(file));
    const areas = await Promise.all(files.map((file) => import(`./en/${file.replace('.ts', '')}.ts`)));
    const codes = areas.flatMap((area) => Object.values<object>(area).flatMap((texts) => Object.keys(texts)));
    expect(codes.sort()).toEqual(Object.keys(en.texts).sort());
  });
});

describe('a message', () => {
  test('keeps what a user typed as it was typed', () => {
    const reason = "it's {kind} '{' <b>#</b>\n  $& }";
    expect(english(msg('alarm.shelved', { kind: 'overspeed', until: AT, reason }))).toBe(
      `The overspeed alarm was shelved until ${AT}: ${reason}`,
    );
  });

  test('with a wrong code or parameter does not compile, and still shows its facts', () => {
    // @ts-expect-error The parameter `cause` is missing.
    expect(english(msg('alarm.suppressed', { kind: 'overspeed' }))).toBe('alarm.suppressed {"kind":"overspeed"}');
    // @ts-expect-error There is no such code.
    expect(english(msg('constructor'))).toBe('constructor {}');
    // @ts-expect-error An instant is a string.
    expect(english(msg('alarm.shelved', { kind: 'overspeed', until: 5, reason: '' }))).toContain('until 5');
  });

  test('of a later release falls back on the English that came with it', () => {
    const params = { kind: 'overspeed', reading: { code: 'not-yet', params: {} } };
    expect(english({ message: 'As sent.', code: 'alarm.unsuppressed', params })).toBe('As sent.');
    expect(english({ message: 'As stored.', code: null, params: null })).toBe('As stored.');
  });

  test('nests messages, lists and English without a code', () => {
    const reading = sentences(
      messageOf({ message: 'Old {words}.' }),
      false,
      msg('alarm.cleared', { kind: ['a', 'b'] }),
    );
    expect(worded(msg('alarm.unsuppressed', { kind: listOf('list.and', ['x', 'y']), reading }))).toMatchObject({
      message: 'The x and y alarm has outlasted its cause. Old {words}. The a, b alarm has returned to normal.',
      code: 'alarm.unsuppressed',
    });
  });

  test('selects by a word with a hyphen, also within another choice', () => {
    const texts = { pick: '{n, plural, other {{kind, select, zero_drift {drift} other {something else}}}}' };
    expect(createRenderer({ ...en, texts })({ code: 'pick', params: { n: 2, kind: 'zero-drift' } })).toBe('drift');
  });

  test("is rendered in a reader's own units and zone, and an unknown figure is never 0", () => {
    const texts = { peak: '{peakNm, number, torque} at\n   {oilMPa, number, pressure} on {at, date}, {n, number}' };
    const message = { code: 'peak', params: { peakNm: 123_456, oilMPa: 80.04, at: AT, n: 12_000 } };
    const plain = createRenderer({ ...en, texts });
    const own = createRenderer(
      { ...en, texts },
      { torque: (nm) => `${nm} N·m`, pressure: (_, text) => `[${text}]`, instant: (at) => at.slice(0, 10) },
    );
    expect(plain(message)).toBe(`123.5 kNm at 80 MPa on ${AT}, 12000`);
    expect(own(message)).toBe('123456 N·m at [80 MPa] on 2025-03-01, 12000');
    expect(own({ code: 'peak', params: { ...message.params, peakNm: null } })).toMatch(/^unknown at/);
  });
});
