import type { Page, Route } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { accessibilityFaults, addUser, openPage, SCREENS, sidewaysOverflowPx, signIn } from './support/browser.js';
import { torquetwin } from './support/cli.js';
import { startDaemon } from './support/daemon.js';
import { spindle, startMill, TOPIC } from './support/mill.js';
import { missing } from './support/programs.js';
import { unwiredPlant } from './support/unwired-plant.js';

type Broker = Awaited<ReturnType<typeof startMill>>['broker'];

/** Publishes a steady torque at 100 Hz, in kNm, until `stop` or the end of the test. */
function roll(broker: Broker, kNm: number) {
  let t0 = Date.now();
  const timer = setInterval(() => {
    const values = Array<number>(Math.floor((Date.now() - t0) / 10)).fill(kNm);
    if (values.length > 0) broker.publisher.publish(TOPIC, JSON.stringify({ t0, rateHz: 100, values }));
    t0 += values.length * 10;
  }, 100);
  const stop = () => clearInterval(timer);
  onTestFinished(stop);
  return { stop };
}

const plain = (text: string | null) => text?.replace(/\s+/g, ' ').trim();
const torqueOn = async (page: Page) => plain(await page.getByRole('group', { name: 'Torque' }).textContent());
const chartText = async (page: Page, name: string) =>
  plain(await page.getByRole('img', { name }).getAttribute('aria-label'));
const isStruckThrough = (page: Page) =>
  page.evaluate(
    `getComputedStyle(document.querySelector('[aria-label=Torque] .reading-digits')).textDecorationLine === 'line-through'`,
  );

describe.skipIf(missing('chromium', 'mosquitto'))('the dashboard', () => {
  test('shows live torque in the chosen units, gets waveforms only on a drive’s page, and marks a signal that stops', async () => {
    const { broker, daemon } = await startMill();
    const rolling = roll(broker, 200);
    const page = await openPage(daemon.url);
    const events: string[] = [];
    page.on('websocket', (socket) =>
      socket.on('framereceived', ({ payload }) => events.push(String(payload).split('"')[1] ?? '')),
    );
    await page.reload();
    const afterBeats = async (count: number) => {
      events.length = 0;
      await expect.poll(() => events.filter((name) => name === 'heartbeat').length).toBeGreaterThanOrEqual(count);
      return events;
    };

    await expect.poll(() => torqueOn(page)).toBe('200 kNm');
    expect(await isStruckThrough(page)).toBe(false);
    expect(events).not.toContain('waveform');

    await page.getByRole('link', { name: 'f1-top' }).press('Enter');
    await expect
      .poll(() => chartText(page, 'Live torque'))
      .toBe('Live torque. From 200 to 200 kNm. Fatigue limit 450 kNm. Release 480 kNm. Maximum 650 kNm');
    await expect.poll(() => events).toContain('waveform');

    await page.getByRole('button', { name: 'Display' }).click();
    await page.getByRole('combobox', { name: 'Torque' }).selectOption('tf·m');
    await page.getByRole('combobox', { name: 'Time zone' }).selectOption('Asia/Tokyo');
    await page.keyboard.press('Escape');
    await expect.poll(() => chartText(page, 'Live torque')).toContain('Release 48.9 tf·m');
    await page.getByRole('region', { name: 'Live torque' }).getByText('UTC+9').waitFor();

    await page.getByRole('link', { name: 'Overview' }).click();
    await afterBeats(1);
    expect(await afterBeats(1)).not.toContain('waveform');
    await page.reload();
    await expect.poll(() => torqueOn(page)).toBe('20.4 tf·m');

    rolling.stop();
    await page.getByRole('article').getByText('Stale since').waitFor();
    expect(await isStruckThrough(page)).toBe(true);
  });

  test('keeps a peak of one millisecond from a year down to its own sample, and leaves a gap empty', async () => {
    const { broker, daemon } = await startMill();
    const t0 = Math.floor(Date.now() / 1000) * 1000 - 20_000;
    const values = Array.from({ length: 4000 }, (_, ms) => Math.max(100, 390 - 58 * Math.abs(ms - 2000)));
    await broker.publish(TOPIC, { t0, rateHz: 1000, values });
    await broker.publish(TOPIC, { t0: t0 + 10_000, rateHz: 1000, values: values.slice(0, 1000) });
    await expect.poll(async () => (await daemon.get('/drives/f1-top')).signals.torque.samples).toBe(5000);
    const span = (fromMs: number, toMs: number) =>
      `${daemon.url}/drives/f1-top?from=${new Date(t0 + fromMs).toISOString()}&to=${new Date(t0 + toMs).toISOString()}`;

    const page = await openPage(`${daemon.url}/drives/f1-top?last=1y`);
    const trend = page.getByRole('region', { name: 'Trend' });
    await expect.poll(() => chartText(page, 'Trend of torque')).toContain('From 100 to 390 kNm');

    await page.goto(span(0, 4000));
    await trend.getByText(/in steps of 7\sms/).waitFor();
    const box = (await trend.locator('.u-over').boundingBox())!;
    await page.mouse.move(box.x + box.width * 0.45, box.y + 50);
    await page.mouse.down();
    await page.mouse.move(box.x + box.width * 0.55, box.y + 50, { steps: 3 });
    await page.mouse.up();
    await trend.getByText(/in steps of 1\sms/).waitFor();
    expect(await chartText(page, 'Trend of torque')).toContain('From 100 to 390 kNm');
    await trend.getByRole('img').press('End');
    await trend.getByText(/Mean 100\skNm/).waitFor();
    await page.goBack();
    await trend.getByText(/in steps of 7\sms/).waitFor();

    await page.goto(span(5000, 9000));
    await trend.getByText('No data in this period').waitFor();
  });

  test('says when the daemon hangs, sends no click made meanwhile, and follows a restart and an ended sign-in', async () => {
    const { broker, daemon } = await startMill();
    const name = await addUser(daemon, 'operator');
    const rolling = roll(broker, 420);
    const page = await openPage(`${daemon.url}/drives/f1-top`);
    await signIn(page, name);
    const acknowledge = page.getByRole('button', { name: 'Acknowledge' }).first();
    const lost = page.getByRole('alert').filter({ hasText: 'No connection' });
    const posts: string[] = [];
    page.on(
      'request',
      (request) => request.method() === 'POST' && request.url().includes('/api/') && posts.push(request.url()),
    );
    await expect.poll(() => acknowledge.isEnabled()).toBe(true);

    // Frozen, it keeps its sockets open, as a pulled cable does.
    daemon.child.kill('SIGSTOP');
    await lost.waitFor();
    expect(await isStruckThrough(page)).toBe(true);
    expect(await acknowledge.isDisabled()).toBe(true);
    await acknowledge.click({ force: true });
    rolling.stop();
    daemon.child.kill('SIGCONT');
    await lost.waitFor({ state: 'hidden' });

    await daemon.stop();
    await daemon.start();
    await daemon.untilConnected();
    roll(broker, 430);
    await expect.poll(() => chartText(page, 'Live torque')).toContain('to 430 kNm');
    expect(posts).toEqual([]);

    await torquetwin(['user', 'role', name, '--role', 'viewer', '--config', daemon.config]);
    await page.getByText('Your sign-in has expired').waitFor();
    await page.reload();
    await page.getByRole('button', { name: 'Stay signed out' }).click();
    await page.getByText('Your sign-in has expired').waitFor({ state: 'hidden' });
  });

  test('shows a failed request until an answer comes, and keeps no answer for a later visit', async () => {
    const { daemon } = await startMill();
    const page = await openPage(`${daemon.url}/system`);
    const storage = page.getByRole('region', { name: 'Storage' });
    await storage.getByText('Free on the disk').waitFor();
    const held: Route[] = [];
    await page.route('**/api/v1/storage', (route) => void held.push(route));
    const nextRequest = async () => {
      await expect.poll(() => held.length).toBe(1);
      return held.pop()!;
    };
    const failure = { status: 500, json: { detail: 'The disk is gone.' } };

    // A browser with no way to the internet may call itself offline, and still reach the daemon.
    await page.evaluate('dispatchEvent(new Event("offline"))');
    await (await nextRequest()).fulfill(failure);
    await storage.getByText('Not up to date').waitFor();
    await nextRequest();
    expect(await storage.textContent()).toMatch(/The disk is gone.*Free on the disk/);

    await page.getByRole('link', { name: 'Accounts' }).click();
    await page.getByRole('region', { name: 'Roles' }).waitFor();
    await page.getByRole('link', { name: 'Health' }).click();
    const first = await nextRequest();
    expect(await storage.textContent()).toMatch(/Loading…$/);
    await first.fulfill(failure);
    const second = await nextRequest();
    expect(await storage.textContent()).toContain('could not be loaded');
    await second.continue();
    await storage.getByText('Free on the disk').waitFor();
    expect(await storage.textContent()).not.toContain('The disk is gone');
  });

  test('keeps users’ text as text, passes axe-core in both themes and fits three screens', async () => {
    const hostile = '<img src=x onerror=alert(1)>';
    const motor = {
      motorTorque: { source: 'bus', topic: 'motor/torque', unit: 'kNm' },
      motorSpeed: { source: 'bus', topic: 'motor/speed', unit: 'rpm' },
    };
    const { broker, daemon } = await startMill({
      drives: [
        { ...spindle(), name: hostile, stand: `</div>${'W'.repeat(60)}`, line: '<script>alert(2)</script>' },
        { ...spindle('f2'), motor: { gearRatio: 5, inertia: '3500 kg m2' }, signals: motor },
      ],
    });
    roll(broker, 420);
    const page = await openPage(daemon.url);
    const card = page.getByRole('article', { name: hostile });
    await card.getByText('Torque near release').waitFor();
    await page.getByRole('article', { name: 'f2' }).getByText('Estimated', { exact: true }).waitFor();
    expect(await card.getByText('Estimated').count()).toBe(0);

    for (const ready of [card, page.getByRole('img', { name: 'Trend of torque' })]) {
      await ready.waitFor();
      expect(await page.locator('main :is(img, script)').count()).toBe(0);
      for (const colorScheme of ['light', 'dark'] as const) {
        await page.emulateMedia({ colorScheme });
        await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
        expect(await accessibilityFaults(page)).toEqual([]);
      }
      for (const screen of [SCREENS.tablet, SCREENS.laptop, SCREENS.wall]) {
        await page.setViewportSize(screen);
        expect(await sidewaysOverflowPx(page)).toBe(0);
      }
      await page.getByRole('link', { name: hostile }).first().click();
    }

    const scope = { driveId: 'f1-top', kind: 'torque-near-release', reason: hostile };
    await daemon.post('/alarms/out-of-service', await daemon.token('engineer'), scope);
    await page.goto(daemon.url);
    await card.getByText('Alarms: 1 out of service').waitFor();
    expect(await page.getByText('Torque near release').count()).toBe(0);

    await page.goto(`${daemon.url}/drives/${encodeURIComponent(hostile)}`);
    await page.getByText(`There is no drive “${hostile}”`).waitFor();
  });

  test('fits 200 drives on a wall screen, and finds one of them', async () => {
    const drives = Array.from({ length: 200 }, (_, i) => ({
      ...spindle(`d${i}`),
      line: `Line ${Math.floor(i / 40)}`,
      stand: `Stand ${i >> 1}`,
    }));
    const daemon = await startDaemon(await unwiredPlant(drives));
    const page = await openPage(`${daemon.url}/?wall`);
    const inSight = `[...document.querySelectorAll('.drive-tile')].filter((tile) => tile.getBoundingClientRect().bottom <= innerHeight).length`;
    await expect.poll(() => page.evaluate(inSight)).toBe(200);

    await page.getByRole('link', { name: 'Leave wall mode' }).click();
    await page.getByRole('searchbox').fill('d137');
    await page.getByRole('article').getByRole('link', { name: 'd137' }).click();
    await page.getByRole('heading', { level: 1, name: 'd137' }).waitFor();
  });
});
