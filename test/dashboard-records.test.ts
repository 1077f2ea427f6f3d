import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import {
  accessibilityFaults,
  addUser,
  openPage,
  PASSWORD,
  SCREENS,
  sidewaysOverflowPx,
  signIn,
} from './support/browser.js';
import { startDaemon } from './support/daemon.js';
import { startStandIn } from './support/http-stand-in.js';
import { spindle, startMill, TOPIC } from './support/mill.js';
import { missing } from './support/programs.js';
import { unwiredPlant } from './support/unwired-plant.js';

const HOSTILE = `<img src=x onerror="alert(1)"><script>alert(2)</script> ${'W'.repeat(200)}`;

const press = (within: Pick<Page, 'getByRole'>, name: string | RegExp) => within.getByRole('button', { name }).click();
const panel = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const rows = (page: Page, table: string) => page.getByRole('table', { name: table }).locator('tbody tr');

/** Fills the open dialog by its labels, and sends it. */
async function send(page: Page, fields: Record<string, string>) {
  const dialog = page.getByRole('dialog');
  for (const [label, value] of Object.entries(fields)) {
    const field = dialog.locator('.field-control > *').and(dialog.getByLabel(new RegExp(`^${label}`)));
    const isSelect = await field.evaluate((element: any) => element.tagName === 'SELECT');
    await (isSelect ? field.selectOption(value) : field.fill(value));
  }
  await dialog.locator('.button-main').click();
}

async function save(page: Page, fields: Record<string, string>) {
  await send(page, fields);
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

/** The message at the field that is marked as wrong, after that field's label. */
async function refusal(page: Page, fields: Record<string, string>) {
  await send(page, fields);
  const field = page.locator('.field:has([aria-invalid="true"])');
  return `${await field.locator('label').innerText()}: ${await field.getByRole('alert').innerText()}`;
}

async function expectFit(page: Page) {
  await expect.poll(() => page.getByText('Loading…').count()).toBe(0);
  expect(await accessibilityFaults(page)).toEqual([]);
  expect(await sidewaysOverflowPx(page)).toBe(0);
  expect(await page.locator('main :is(img, script)').count()).toBe(0);
}

describe.skipIf(missing('chromium'))('the history page', () => {
  it('records every type of work in the user’s units and zone, and corrects it', async () => {
    const daemon = await startDaemon(await unwiredPlant([spindle('f1'), spindle('f2')]));
    const engineer = await addUser(daemon, 'engineer');
    const page = await openPage(`${daemon.url}/history?drive=f1`, { timezoneId: 'Asia/Tokyo' });
    await page.evaluate(`localStorage.setItem('torquetwin.preferences', '{"pressureUnit": "bar"}')`);
    await page.reload();
    await signIn(page, engineer);
    const records = async () => (await daemon.get('/drives/f1/maintenance')).items;
    async function record(fields: Record<string, string>) {
      await press(page, 'Record work');
      await save(page, fields);
    }

    await record({ Work: 'greasing', 'Done at': '2024-03-01T06:30' });
    await record({ Work: 'inspection', Note: 'No cracks' });
    await record({ Work: 'limiter-overhauled' });
    await record({ Work: 'joint-replaced', Serial: 'J-7', Fatigue: '25', 'Bearing life': '7,5' });
    await record({ Work: 'bearing-replaced', Serial: 'B-3', 'Bearing life': '10' });
    await press(page, 'Record work');
    await page.getByLabel('Work', { exact: true }).selectOption('restoration');
    await page.getByText('Checklist:').click();
    await page.getByLabel('The shear lug is tight.').check();
    await expectFit(page);
    await save(page, { Pressure: '800', 'New shear tube': 'L-39' });

    await press(page, 'Record work');
    expect(await refusal(page, { Work: 'gauge-reading', Pressure: 'high' })).toMatch(/^Pressure.*number in bar/);
    expect(await refusal(page, { Pressure: '7950' })).toMatch(/^Pressure.*chart.*in bar\?/);
    expect(await refusal(page, { Pressure: '795', 'Done at': '2999-01-01T00:00' })).toMatch(/^Done at.*future/);
    await save(page, { 'Done at': '' });

    expect(await records()).toMatchObject([
      { type: 'gauge-reading', pressureMPa: 79.5, by: engineer },
      { type: 'restoration', pressureMPa: 80, shearTube: 'L-39', checklist: ['lug-tight'] },
      { type: 'bearing-replaced', serial: 'B-3', usedLife: { fatigue: 0, bearing: 0.1 } },
      { type: 'joint-replaced', serial: 'J-7', usedLife: { fatigue: 0.25, bearing: 0.075 } },
      { type: 'limiter-overhauled' },
      { type: 'inspection', note: 'No cracks' },
      { type: 'greasing', at: '2024-02-29T21:30:00.000Z' },
    ]);
    await rows(page, 'Events')
      .filter({ hasText: /795\sbar/ })
      .waitFor();
    await rows(page, 'Events').filter({ hasText: '2024-03-01 06:30:00' }).waitFor();

    // A correction changes what is retyped, and keeps the rest to the millisecond.
    const [, restoration] = await records();
    const restorations = rows(page, 'Events').filter({ hasText: 'Limiter restored' });
    await press(restorations, 'Correct');
    await save(page, { 'New shear tube': 'L-63' });
    const { at, id, checklist } = restoration;
    expect(await records()).toContainEqual(
      expect.objectContaining({ supersedes: id, at, checklist, pressureMPa: 80, shearTube: 'L-63' }),
    );
    const old = restorations.filter({ hasText: 'Superseded' });
    await old.waitFor();
    expect(await old.getByRole('button').count()).toBe(0);

    await press(page, 'Record work');
    expect(await refusal(page, { Drive: 'f2', Work: 'joint-replaced', Serial: 'j-7' })).toMatch(
      /^Serial.*still be on f1/,
    );
    await page.keyboard.press('Escape');

    // The inspection came before this joint was fitted.
    await page.getByRole('combobox', { name: 'Part' }).focus();
    await page.getByRole('combobox', { name: 'Part' }).selectOption({ label: 'Joint J-7 on f1' });
    await expect.poll(() => rows(page, 'Events').filter({ hasText: 'No cracks' }).count()).toBe(0);
    await rows(page, 'Events').filter({ hasText: 'fitted B-3' }).waitFor();
    expect(await rows(page, 'Events').filter({ hasText: 'No cracks' }).count()).toBe(0);
  });

  it('makes one record of a lost answer, keeps text as text, respects roles and turns pages', async () => {
    const daemon = await startDaemon(await unwiredPlant([{ ...spindle('f1'), name: HOSTILE.slice(0, 56) }]));
    const [operator, token] = await Promise.all([addUser(daemon, 'operator'), daemon.token('engineer')]);
    for (let day = 1; day <= 55; day++) {
      const at = new Date(Date.UTC(2024, 0, day)).toISOString();
      await daemon.post('/drives/f1/maintenance', token, { type: 'inspection', at, note: `Round ${day}.` });
    }
    const page = await openPage(`${daemon.url}/history?type=maintenance`, { viewport: SCREENS.tablet });
    const events = rows(page, 'Events');
    await expect.poll(() => events.count()).toBe(50);
    expect(await page.getByRole('button', { name: 'Record work' }).count()).toBe(0);
    await press(page, 'Next');
    await expect.poll(() => events.count()).toBe(5);
    expect(await events.last().innerText()).toContain('Round 1.');

    await signIn(page, operator);
    await events.first().waitFor();
    expect(await events.getByRole('button').count()).toBe(0);
    await press(page, 'Record work');
    const offered = page.getByLabel('Work', { exact: true }).locator('option:enabled');
    expect(await offered.allInnerTexts()).toEqual(['Note', 'Greasing', 'Gauge reading', 'Restoration']);

    await page.route('**/maintenance', (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await send(page, { Note: HOSTILE });
    await page.getByText('The daemon did not answer').waitFor();
    await send(page, { Note: 'Something else' });
    await page.getByText('Your first try was saved').waitFor();
    await save(page, { Note: HOSTILE });
    expect((await daemon.get('/drives/f1/maintenance?type=note')).items).toMatchObject([{ note: HOSTILE }]);
    await events.getByText(HOSTILE, { exact: true }).waitFor();
    await expectFit(page);

    await page.goto(`${daemon.url}/history?from=2024-01-10T00:00:00Z&to=2024-01-12T00:00:00Z&text=round`);
    await expect
      .poll(async () => (await events.allInnerTexts()).join().match(/Round \d+/g))
      .toEqual(['Round 12', 'Round 11', 'Round 10']);
    await page.getByRole('searchbox').fill('"wobbler');
    await page.getByText('No event matches').waitFor();

    await page.getByRole('link', { name: 'Summary' }).click();
    await rows(page, 'Summary').waitFor();
    await expectFit(page);
  });
});

describe.skipIf(missing('chromium', 'mosquitto'))('the alarm pages', () => {
  /** Its torque stands at 460 kNm: over 85 % of the release torque, and over the fatigue limit of 450 kNm. */
  async function overloadedMill(role: string, viewport = SCREENS.tablet) {
    const torque = { source: 'bus', topic: TOPIC, unit: 'kNm', staleAfter: '1 h' };
    const alarms = { 'limiter-failed-to-release': { enabled: false } };
    const { broker, daemon } = await startMill({ drives: [{ ...spindle('f1-top', { torque }), alarms }] });
    const name = await addUser(daemon, role);
    const page = await openPage(`${daemon.url}/alarms`, { viewport, colorScheme: 'dark' });
    await signIn(page, name);
    return { daemon, page, overload: (kNm = 460) => broker.publish(TOPIC, { value: kNm }) };
  }
  const alarmIn = (page: Page, list: string, title: string) =>
    panel(page, list).getByRole('listitem').filter({ hasText: title });

  it('shelves, takes out of service, filters, acknowledges and reports', async () => {
    const { daemon, page, overload } = await overloadedMill('engineer');
    const states = async () =>
      Object.fromEntries((await daemon.get('/alarms')).items.map(({ kind, state }: any) => [kind, state]));
    await page.getByText('No open alarms').waitFor();
    await overload();

    await press(alarmIn(page, 'Open alarms', 'Torque near release'), 'Shelve');
    expect(await refusal(page, { Reason: '  ' })).toMatch(/^Reason: say why/);
    const beforeMs = Date.now();
    await save(page, { Reason: HOSTILE, 'Shelve for': '240' });
    const shelved = alarmIn(page, 'Set aside', 'Torque near release');
    expect(await shelved.innerText()).toContain(`by engineer1: ${HOSTILE}`);
    const [{ shelvedUntil }] = (await daemon.get('/alarms?state=shelved')).items;
    expect(Date.parse(shelvedUntil) - 4 * 3_600_000).toBeGreaterThanOrEqual(beforeMs);
    expect(Date.parse(shelvedUntil) - 4 * 3_600_000).toBeLessThanOrEqual(Date.now());

    await press(page, 'Take out of service');
    await save(page, { Drive: 'f1-top', Alarm: 'torque-above-fatigue-limit', Reason: HOSTILE });
    await rows(page, 'Out of service').getByText(HOSTILE).waitFor();
    await panel(page, 'Alarm banner').getByText('1 shelved, 1 out of service').waitFor();
    await expectFit(page);

    await press(page, /^Shelved/);
    await page.reload();
    await shelved.waitFor();
    expect(await page.locator('main').getByRole('listitem').count()).toBe(1);
    await press(shelved, 'Unshelve');
    await page.getByText('The filter hides 2 alarms').waitFor();
    await page.getByRole('link', { name: 'Show all' }).click();
    await press(page, 'Return to service');
    await press(page, 'Acknowledge these 2');
    await expect
      .poll(states)
      .toEqual({ 'torque-near-release': 'acknowledged', 'torque-above-fatigue-limit': 'acknowledged' });

    // Each of the two called for attention twice: when it came, and when it came back.
    await page.getByRole('link', { name: 'Performance' }).click();
    await expect
      .poll(() => rows(page, 'Most frequent alarms').allInnerTexts())
      .toEqual(Array(2).fill(expect.stringMatching(/f1-top\s+2\s+50\s%/)));
    await expectFit(page);
  });

  it('sounds on every page once it is switched on, until silenced or acknowledged', async () => {
    const { page, overload } = await overloadedMill('operator', SCREENS.laptop);
    await page.evaluate(`{
      window.beepsHz = [];
      const start = OscillatorNode.prototype.start;
      OscillatorNode.prototype.start = function (when) { beepsHz.push(this.frequency.value); start.call(this, when); };
    }`);
    const beeps = () => page.evaluate<number[]>('beepsHz.splice(0)');
    const silence = page.getByRole('button', { name: 'Silence' });

    await overload();
    await page.getByRole('button', { name: 'Acknowledge these 2' }).waitFor();
    expect(await beeps()).toEqual([]);
    await press(page, 'Sound off');
    await expect.poll(beeps).toContain(660);
    await page.getByRole('link', { name: 'System' }).click();
    await silence.click();
    await silence.waitFor({ state: 'detached' });
    await beeps();

    // Over the joint's maximum of 650 kNm: a new alarm, of high priority.
    await overload(700);
    await expect.poll(beeps).toContain(988);
    await page.getByRole('link', { name: 'Alarms', exact: true }).click();
    await silence.waitFor();
    await press(page, 'Acknowledge these 3');
    await silence.waitFor({ state: 'detached' });
    await page.reload();
    await page.getByRole('button', { name: 'Sound on' }).waitFor();
  });
});

describe.skipIf(missing('chromium'))('the system pages', () => {
  it('shows dead links, tries a webhook and reloads the plant file', async () => {
    const pager = await startStandIn((reply, { body }) =>
      reply.writeHead(JSON.parse(body).event === 'test' ? 200 : 400).end(),
    );
    const outward = { webhooks: { pager: { url: pager.url, priorities: ['medium'] } } };
    const signals = { torque: { source: 'bus', topic: 'f1', unit: 'kNm', staleAfter: '1 s' } };
    const plant = { ...(await unwiredPlant([{ ...spindle('f1'), signals }])), outward };
    const daemon = await startDaemon(plant);
    const page = await openPage(`${daemon.url}/system`, { viewport: SCREENS.tablet });
    await signIn(page, await addUser(daemon, 'engineer'));
    expect(await rows(page, 'Sources').innerText()).toMatch(/bus.*Not connected.*Not yet/s);
    expect(await rows(page, 'Signals').innerText()).toMatch(/f1\s+Torque\s+No data yet/);
    expect(await panel(page, 'Storage').locator('dl').first().innerText()).toMatch(/Used\s+[\d.]+\s[kM]B/);

    // The pager refuses the alarm about the lost signal.
    await press(page, '1 set aside');
    await rows(page, 'Set aside').filter({ hasText: '400' }).waitFor();
    await save(page, { 'What to do': 'discard' });
    expect((await daemon.get('/outward')).items).toMatchObject([{ setAside: 0, dropped: 1 }]);
    await press(page, 'Send a test');
    await rows(page, 'Outward links').getByText('Delivered').waitFor();
    expect(JSON.parse(pager.requests.at(-1)!.body)).toMatchObject({ event: 'test', by: 'engineer1' });

    daemon.writePlant({ ...plant, drives: [{ ...spindle('f1'), joint: { model: 'S45000' } }] });
    await press(page, 'Reload the plant file');
    expect(await panel(page, 'Plant file').getByRole('alert').innerText()).toMatch(/not reloaded.*S45000/s);
    await expectFit(page);
    daemon.writePlant({ ...plant, drives: [...plant.drives, spindle('f2')] });
    await press(page, 'Reload the plant file');
    await page.getByText('Drives added: f2.').waitFor();
    await expect.poll(() => rows(page, 'Signals').count()).toBe(2);
  });

  it('manages users and tokens, and the own password', async () => {
    const daemon = await startDaemon(await unwiredPlant());
    const admin = await addUser(daemon, 'admin');
    const page = await openPage(`${daemon.url}/system/accounts`, { viewport: SCREENS.tablet });
    await page.getByText('Only an admin can see').waitFor();
    await signIn(page, admin);
    const roleOf = async (name: string, password: string) =>
      (await daemon.post('/session', null, { name, password })).body.user?.role;
    const user = (name: string) => rows(page, 'Users').filter({ hasText: name });

    await press(page, 'Add a user');
    const twice = (password: string) => ({ 'New password': password, Repeat: password });
    expect(await refusal(page, { Name: 'fitter1', ...twice(PASSWORD), Repeat: 'a slip' })).toMatch(/^Repeat.*differ/);
    expect(await refusal(page, twice('short'))).toMatch(/^New password.*at least 8/);
    expect(await refusal(page, { Name: '<b>', ...twice(PASSWORD) })).toMatch(/^Name.*letters/);
    expect(await refusal(page, { Name: 'ADMIN1' })).toMatch(/^Name.*already/);
    await save(page, { Name: 'fitter1' });
    await press(user('fitter1'), 'Change');
    await save(page, { Role: 'engineer' });
    expect(await roleOf('fitter1', PASSWORD)).toBe('engineer');
    await press(user('fitter1'), 'Remove');
    await save(page, {});
    await user('fitter1').waitFor({ state: 'detached' });
    await press(user(admin), 'Remove');
    await send(page, {});
    await page.getByText('is the last admin').waitFor();
    await press(page, 'Close');

    await press(page, 'Make a token');
    await send(page, { Name: 'planner', Role: 'operator' });
    const token = await page.getByLabel('Token of planner').inputValue();
    const note = async () => (await daemon.post('/drives/f1/maintenance', token, { type: 'greasing' })).status;
    expect(await note()).toBe(201);
    await press(page, 'Close');
    await rows(page, 'API tokens').waitFor();
    expect(await page.content()).not.toContain(token);
    await expectFit(page);
    await press(page, 'Revoke');
    await save(page, {});
    expect(await note()).toBe(401);

    await press(page, 'Change password');
    expect(await refusal(page, { Current: 'a guess', ...twice('a newer password') })).toMatch(/^Current.*not your/);
    await save(page, { Current: PASSWORD });
    expect(await roleOf(admin, 'a newer password')).toBe('admin');
    await page.getByText('Your password is changed').waitFor();
    await press(page, 'Make a token');
    await send(page, { Name: 'still-signed-in' });
    await page.getByLabel('Token of still-signed-in').waitFor();
    expect(await page.getByText('Your sign-in has expired').count()).toBe(0);
  });
});
