import { readFileSync } from 'node:fs';
import type { Locator, Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { accessibilityFaults, addUser, openPage, SCREENS, sidewaysOverflowPx, signIn } from './support/browser.js';
import { spindle, startMill } from './support/mill.js';
import { missing } from './support/programs.js';

const [HOUR, DAY] = [3_600_000, 86_400_000];
const DATE = /\d{4}-\d\d-\d\d/;
const TABLET = { viewport: SCREENS.tablet, hasTouch: true };

const plain = (text: string) => text.replaceAll('\u202f', '').replace(/\s+/g, ' ').trim();
const textOf = async (where: Locator) => plain(await where.innerText());
const panel = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const button = (where: Page | Locator, name: string) => where.getByRole('button', { name, exact: true });
const samples = (length: number, at: (index: number) => number) => Array.from({ length }, (_, index) => at(index));

/** Each figure's value, by its name. */
async function figures(where: Locator) {
  const [names, values] = [where.locator('.figure dt'), where.locator('.figure-value')];
  const texts = await values.allInnerTexts();
  return Object.fromEntries((await names.allInnerTexts()).map((name, index) => [name, plain(texts[index] ?? '')]));
}

async function rows(page: Page, table: string) {
  return (await page.getByRole('table', { name: table }).locator('tbody tr').allInnerTexts()).map(plain);
}

async function expectFitForUse(page: Page) {
  expect(await accessibilityFaults(page)).toEqual([]);
  expect(await sidewaysOverflowPx(page)).toBe(0);
  expect(await page.locator('main').innerText()).not.toMatch(/NaN|undefined|null|Infinity/);
}

async function startPlant(drives: object[]) {
  const { broker, daemon } = await startMill({ drives });
  return {
    daemon,
    send: async (id: string, signal: string, t0: number, rateHz: number, values: number[]) => {
      const taken = async () => (await daemon.get(`/drives/${id}`)).signals[signal].samples;
      const before = await taken();
      await broker.publish(`mill/${id}/${signal}`, { t0, rateHz, values });
      await expect.poll(taken).toBe(before + values.length);
    },
  };
}

describe.skipIf(missing('chromium') || missing('mosquitto'))('the dashboard', { timeout: 300_000 }, () => {
  it('explains a life, and says which parts are due', async () => {
    const joint = { ...spindle().joint, usedLife: { fatigue: '19 %', bearing: '35 %' } };
    const signals = {
      motorTorque: { source: 'bus', topic: 'mill/virtual/motorTorque', unit: 'kNm' },
      motorSpeed: { source: 'bus', topic: 'mill/virtual/motorSpeed', unit: 'rpm' },
    };
    const { daemon, send } = await startPlant([
      { ...spindle('settled'), limiter: undefined },
      { ...spindle('worn'), limiter: undefined, joint },
      { ...spindle('bent'), limiter: undefined },
      { ...spindle('small'), limiter: undefined, joint: { model: 'SC-50', angle: '5 deg', speed: '100 rpm' } },
      { ...spindle('virtual'), signals, motor: { gearRatio: 1, inertia: '100 kg m2' } },
    ]);
    const engineer = await daemon.token('engineer');
    for (const [serial, daysAgo, fatigue] of [
      ['<b>J-1</b>', 9, 0.125],
      ['J-2', 8, 0],
    ] as const) {
      const at = new Date(Date.now() - daysAgo * DAY).toISOString();
      await daemon.post('/drives/bent/maintenance', engineer, {
        type: 'joint-replaced',
        serial,
        at,
        usedLife: { fatigue },
      });
    }
    // One hour, with 100 reversals of 500 kNm.
    await send(
      'worn',
      'torque',
      Date.now() - 2 * DAY,
      1,
      samples(3600, (s) => ((s + 9) % 36 < 18 ? -500 : 500)),
    );
    // 25 hours at a steady 120 kNm, up to now.
    await send(
      'settled',
      'torque',
      Date.now() - 25 * HOUR,
      0.25,
      samples(25 * 900, () => 120),
    );
    const motorAt = Date.now() - 2000;
    await send(
      'virtual',
      'motorSpeed',
      motorAt,
      100,
      samples(200, () => 40),
    );
    await send(
      'virtual',
      'motorTorque',
      motorAt,
      100,
      samples(200, () => 10),
    );
    await send('bent', 'torque', Date.now() - DAY, 100, [0, 300, 700, 300, 0]);

    const damagePerHour = (slope: number) => 100e-6 * (500 / 450) ** slope;
    // The 47 hours since then are filled in.
    const hoursUntil = (limit: number, slope = 5) => (limit - 0.19) / damagePerHour(slope) - 48;
    const bearingHours = (1 - 0.35) * (1.5e6 / (2.5 * 40)) * (153 / 500) ** (10 / 3) - 48;
    const shown = (hours: number) => `${String(Math.floor(hours)).replace(/(?<=\d{3})\d/g, '0')} h`;
    // The forecast may have been made on either side of midnight.
    const dayAfter = (hours: number) =>
      [-600_000, 600_000].map((slackMs) => new Date(Date.now() + hours * HOUR + slackMs).toISOString().slice(0, 10));

    const page = await openPage(`${daemon.url}/drives/worn/life`);
    await expect
      .poll(() => figures(panel(page, 'Joint fatigue')))
      .toEqual({ Earliest: shown(hoursUntil(0.3)), Remaining: shown(hoursUntil(1)), Used: '19.0 %' });
    expect(await figures(panel(page, 'Bearings'))).toEqual({ Remaining: shown(bearingHours), Used: '35.3 %' });
    expect(await figures(panel(page, 'Outlook'))).toEqual({ 'Next change': 'Provisional' });
    expect(await textOf(panel(page, 'Outlook'))).toMatch(
      /bearings end first, perhaps within a month.* Operated 1.0 h Filled in 47.0 h/,
    );
    expect(await textOf(panel(page, 'Bearings'))).toContain('51.6 % with unseen time');
    expect(await textOf(page.locator('.life-summary'))).not.toMatch(DATE);
    expect((await page.getByRole('note').allInnerTexts()).map(plain)).toEqual([
      expect.stringMatching(/^Provisional.* 60 min of operation, and needs 24 h.* 2 % of the time/),
      expect.stringContaining('nothing is being counted now'),
    ]);
    expect(await rows(page, 'Slopes')).toEqual(
      [3, 5, 8].map(
        (k) =>
          `${k}${k === 5 ? ' In use' : ''} 19.0 % ${(19 + 4800 * damagePerHour(k)).toFixed(1)} % ${shown(hoursUntil(0.3, k))} ${shown(hoursUntil(1, k))}`,
      ),
    );
    expect((await rows(page, 'Costliest events'))[0]).toContain('500 kNm 1000 kNm');
    await page.getByRole('img', { name: /^Load spectrum: 100 cycles, up to an amplitude of 500\skNm/ }).waitFor();
    const spectrumLabels = await panel(page, 'Load spectrum').locator('text[dx="-0.5em"]').allTextContents();
    expect(spectrumLabels).toEqual(expect.arrayContaining(['50', '100', '200', '500']));
    await page.locator('.matrix-cell').hover();
    expect(await textOf(panel(page, 'Rainflow matrix'))).toMatch(/Range 1000 to .*: 100 cycles, 100.0 % of the damage/);
    await expectFitForUse(page);
    await button(panel(page, 'Fatigue damage'), 'Each day').click();
    await page.reload();
    await page.getByRole('img', { name: /^Fatigue damage of each day/ }).waitFor();

    await page.setViewportSize(SCREENS.tablet);
    await page.getByRole('link', { name: 'Parts', exact: true }).click();
    await expect.poll(() => rows(page, 'Fitted parts')).toHaveLength(10);
    expect((await rows(page, 'Fitted parts'))[0]).toMatch(/^bent .*Joint J-2 .* Inspect$/);
    expect(await rows(page, 'Spares and removed parts')).toContainEqual(
      expect.stringContaining('Joint <b>J-1</b> 12.5 % Spare'),
    );
    expect(await figures(panel(page, 'Totals'))).toMatchObject({ 'To inspect': '1', Spares: '1' });
    await expectFitForUse(page);
    await page.getByRole('searchbox').fill('worn');
    await button(page, '30 d').click();
    await expect
      .poll(() => rows(page, 'Fitted parts'))
      .toEqual([
        expect.stringMatching(
          `Bearings 35.3 % 51.6 % with unseen time ${shown(bearingHours)} Provisional perhaps within`,
        ),
        expect.stringMatching(
          `Joint 19.0 % 19.8 % with unseen time ${shown(hoursUntil(0.3))} Provisional .*needs 24 h`,
        ),
      ]);
    expect((await rows(page, 'Fitted parts')).join()).not.toMatch(DATE);

    await page.goto(daemon.url);
    const card = (name: string) => textOf(page.getByRole('article', { name }));
    expect(await card('worn')).toMatch(RegExp(`Fatigue, earliest ${shown(hoursUntil(0.3))} Provisional .*needs 24 h`));
    expect(await card('settled')).not.toContain('Provisional');
    await expectFitForUse(page);
    await page.goto(`${daemon.url}/drives/settled/life`);
    await panel(page, 'Outlook').waitFor();
    const settledHours = (1.5e6 / (2.5 * 40)) * (153 / 120) ** (10 / 3) - 25;
    expect(dayAfter(settledHours)).toContain((await figures(panel(page, 'Outlook')))['Next change']);

    await page.goto(`${daemon.url}/drives/bent/life`);
    await expect.poll(() => figures(panel(page, 'Joint fatigue'))).toEqual({ Used: '<0.1 %' });
    expect(await figures(panel(page, 'Outlook'))).toEqual({ 'Next change': 'Inspect now' });
    await expectFitForUse(page);
    await daemon.post('/drives/bent/maintenance', engineer, { type: 'inspection' });
    await page.getByText('Inspect now').waitFor({ state: 'detached', timeout: 30_000 });

    await page.goto(`${daemon.url}/drives/small/life`);
    expect(await textOf(panel(page, 'Bearings'))).toMatch(/^Bearings Bearing life is off: .*formula/);
    await page.getByText('No load cycle has been counted').waitFor();
    await expectFitForUse(page);
    await page.goto(`${daemon.url}/drives/virtual/life`);
    expect(await textOf(panel(page, 'Joint fatigue'))).toContain('Estimated');
  });

  it('advises on the setting, and checks the joint against its duty', async () => {
    const { daemon, send } = await startPlant([spindle('light'), spindle('heavy'), spindle('idle')]);
    // Twelve passes at 200 kNm, whose bites peak 10 kNm higher each time.
    const passes = (firstPeak: number) =>
      samples(12 * 800 + 400, (i) => {
        const crest = Math.max(0, 1 - Math.abs((i % 800) - 405) / 5);
        return i % 800 < 400 ? 0 : 200 + crest * (firstPeak + 10 * Math.floor(i / 800) - 200);
      });
    for (const [id, firstPeak] of [
      ['light', 300],
      ['heavy', 450],
    ] as const) {
      await send(id, 'torque', Date.now() - 100_000, 100, passes(firstPeak));
      await expect.poll(async () => (await daemon.get(`/drives/${id}/passes`)).items).toHaveLength(12);
    }

    const page = await openPage(`${daemon.url}/drives/light/setting`, { colorScheme: 'dark' });
    const [low, high] = [410 / 0.9, 650 / 1.1];
    await expect
      .poll(() => figures(panel(page, 'Advice')))
      .toEqual({
        Recommended: `${((low + high) / 2).toFixed(0)} kNm`,
        Band: `${low.toFixed(0)}–${high.toFixed(0)} kNm`,
        Present: '480 kNm',
        'Working peak': '410 kNm',
      });
    expect(await textOf(panel(page, 'What it rests on'))).toContain('12 passes within an hour');
    const trial = panel(page, 'Try a setting');
    const tried = (kNm: number, releases: number) => ({
      'Set torque': `${kNm.toFixed(0)} kNm`,
      'Would have released': String(releases),
      'Margin to maximum': `${(650 - kNm).toFixed(0).replace('-', '−')} kNm`,
      'Pump to': `${((kNm / 480) * 80).toFixed(1)} MPa`,
    });
    await page.getByRole('slider').fill('360000');
    await page.getByRole('slider').press('ArrowLeft');
    await expect.poll(() => figures(trial)).toEqual(tried(355, 6));
    await page.reload();
    await expect.poll(() => figures(trial)).toEqual(tried(355, 6));
    await expectFitForUse(page);
    await page.getByRole('slider').fill('700000');
    await expect.poll(() => figures(trial)).toEqual(tried(700, 0));
    expect(await textOf(trial)).toContain('The joint would not be protected');
    await button(trial, 'Recommended').click();
    await expect.poll(() => figures(trial)).toEqual(tried((low + high) / 2, 0));

    await page.getByRole('link', { name: 'Joint', exact: true }).click();
    await expect
      .poll(() => rows(page, 'Checks of the joint'))
      .toEqual([
        'Peak torque × 1.5 against Ty 615 kNm ≤ 650 kNm 5 % Passes',
        'Normal torque × 1.5 against Tw 300 kNm ≤ 450 kNm 33 % Passes',
        'Angle 2.5 deg ≤ 3.0 deg 17 % Passes',
        'Speed × angle The limit is unknown: set joint.maxSpeedAngle 100 rpm·deg — rpm·deg Unknown',
      ]);
    await page.getByLabel('Factor on peaks').selectOption('2');
    await expect
      .poll(() => rows(page, 'Checks of the joint'))
      .toContain('Peak torque × 2 against Ty 820 kNm ≤ 650 kNm −26 % Fails');
    expect(await rows(page, 'Smallest sizes')).toEqual([
      expect.stringMatching(/^S500 .* 16 %/),
      expect.stringMatching(/^P450 Strength unknown .* — %/),
    ]);
    await page.setViewportSize(SCREENS.tablet);
    await expectFitForUse(page);

    await page.goto(`${daemon.url}/drives/heavy/setting`);
    expect(await textOf(panel(page, 'Advice'))).toMatch(
      /No setting both protects.*Peaks of 560 kNm need a setting of 622 kNm/,
    );
    await expectFitForUse(page);
    for (const [tab, says] of [
      ['setting', 'There are no passes'],
      ['joint', 'No torque was measured'],
      ['releases', 'No release has been seen'],
    ]) {
      await page.goto(`${daemon.url}/drives/idle/${tab}`);
      await page.getByText(says!).first().waitFor();
      await expectFitForUse(page);
    }
  });

  it('shows a release, and guides its restoration once', async () => {
    const limiter = {
      setTorque: '600 kNm',
      calibration: [{ pressure: '80 MPa', torque: '600 kNm' }],
      shearTube: 'L-63',
    };
    // It is stale by the time of the restoration, so that the record ends the release.
    const pressure = { source: 'bus', topic: 'mill/own/pressure', unit: 'MPa', staleAfter: '2 s' };
    const { daemon, send } = await startPlant([{ ...spindle('own', { pressure }), limiter }, spindle('sealed')]);
    const [fitter, viewer] = await Promise.all([addUser(daemon, 'operator', 'fitter1'), addUser(daemon, 'viewer')]);
    const jam = (peak: number) => samples(14_000, (ms) => (ms >= 7000 ? 0 : ms >= 6980 ? peak : 200));
    const t0 = Date.now() - 14_000;
    await send(
      'own',
      'pressure',
      t0,
      100,
      samples(1400, (i) => (i < 700 ? 80 : 0)),
    );
    await send('own', 'torque', t0, 1000, jam(630));
    await send('sealed', 'torque', t0, 1000, jam(470));
    const records = async () => (await daemon.get('/drives/own/maintenance')).items;

    const page = await openPage(`${daemon.url}/drives/own/releases`, TABLET);
    await expect
      .poll(() => rows(page, 'Releases'))
      .toEqual([expect.stringContaining('Awaits restoration Overload 630 kNm 600 kNm 105 %')]);
    await expect.poll(() => figures(panel(page, 'Shear tubes'))).toMatchObject({ 'Tubes used': '1', Tube: 'L-63' });
    await expectFitForUse(page);
    await page.getByRole('link', { name: 'Restore the limiter' }).click();
    // One cycle from 0 to 1.4 Tw is a millionth of the life.
    await expect
      .poll(() => figures(page.getByRole('region', { name: /^Release on/ })))
      .toEqual({ Cause: 'Overload', Peak: '630 kNm', 'Release torque': '600 kNm', 'Life it cost': '0.00010 %' });
    await page
      .getByRole('img', { name: /^Torque .* 0 to 630 kNm. Maximum 650 kNm. Release torque 600 kNm. Fatigue limit 450/ })
      .waitFor();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: 'Export CSV' }).click(),
    ]);
    expect(
      readFileSync(await download.path(), 'utf8')
        .trimEnd()
        .split('\r\n'),
    ).toHaveLength(1 + 10_001);

    const form = panel(page, 'Restoration');
    const [boxes, submit] = [form.getByRole('checkbox'), button(form, 'Record the restoration')];
    await signIn(page, viewer);
    expect([await boxes.first().isDisabled(), await submit.isDisabled()]).toEqual([true, true]);
    await page.context().clearCookies();
    await page.evaluate('localStorage.setItem("torquetwin.preferences", \'{"pressureUnit": "bar"}\')');
    await page.reload();
    await signIn(page, fitter);
    await expect.poll(() => figures(form)).toMatchObject({ 'Tighten to': '100 Nm', 'Pump to': '800 bar' });
    expect(await textOf(form)).toContain(
      'Pump to 800 bar, which gives 600 kNm. Then tighten the shear tube to 100 Nm.',
    );
    expect(await boxes.nth(1).isDisabled()).toBe(true);
    for (let index = 0; index < 9; index++) await boxes.nth(index).check();
    await page.reload();
    await form.getByText('9 of 10 done').waitFor();
    await form.getByLabel('Pressure reached').fill('801,5');
    await submit.click();
    await boxes.nth(9).check();
    await form.getByLabel('Pressure reached').fill('80');
    await form.getByText(/^That is outside 720 to 880\sbar/).waitFor();
    await submit.click();
    await expectFitForUse(page);
    await form.getByLabel('Pressure reached').fill('full');
    await submit.click();
    expect(await textOf(form.getByRole('alert'))).toBe('Give what the gauge reads, as a number in bar.');
    await form.getByLabel('Pressure reached').fill('801,5');
    await form.getByLabel('Note').fill('<i>Lug</i> changed');

    await daemon.stop();
    await expect.poll(() => submit.isDisabled()).toBe(true);
    await form.getByLabel('Pressure reached').press('Enter');
    await daemon.start();
    await expect.poll(() => submit.isDisabled()).toBe(false);
    expect(await records()).toEqual([]);

    // Twice in one turn, before the button can be disabled.
    await page.evaluate('for (const _ of [1, 2]) document.querySelector(".restoration form").requestSubmit()');
    await form.getByText(/^Restored by fitter1/).waitFor();
    expect(await figures(form)).toEqual({
      'Pressure reached': '802 bar',
      'New shear tube': 'L-63',
      'Checks and steps ticked': '9 of 9',
    });
    expect(await textOf(form)).toContain('<i>Lug</i> changed');
    expect(await records()).toMatchObject([
      { type: 'restoration', by: 'fitter1', pressureMPa: 80.15, releaseId: page.url().split('/').at(-1) },
    ]);

    await page.goto(`${daemon.url}/drives/sealed/releases`);
    await page.getByRole('link', { name: 'Confirm or dismiss it' }).click();
    await page.getByLabel('The tube is cut').check();
    await expectFitForUse(page);
    await button(page, 'Record the answer').click();
    await page.getByRole('main').getByText('The limiter released, as fitter1 confirmed').waitFor();
    await form.getByText('0 of 10 done').waitFor();

    await page.goto(`${daemon.url}/drives/sealed/releases/none`);
    await page.getByText('This drive has no such release.').waitFor();
  });
});
