import { readdirSync, readFileSync } from 'node:fs';
import { en } from '@torquetwin/messages/en/index.js';
import { english } from '@torquetwin/messages/message.js';
import { expect, it, vi } from 'vitest';
import { startDaemon } from './support/daemon.js';
import { spindle } from './support/mill.js';
import { unwiredPlant } from './support/unwired-plant.js';

/** Rendered from the code alone, as a client would. */
const rendered = ({ code, params }: any) => english({ code, params });

it('has a text for every code that the schema of a request names', () => {
  const folder = new URL('../libs/contracts/src/', import.meta.url);
  const sources = readdirSync(folder).map((file) => readFileSync(new URL(file, folder), 'utf8'));
  const codes = sources.join('').match(/(?<=')field\.[\w-]+(?=')/g);
  expect(Object.keys(en.texts)).toEqual(expect.arrayContaining(codes!));
});

it("gives each problem, and each wrong field, a code that says the problem's English", async () => {
  const daemon = await startDaemon(await unwiredPlant());
  const token = await daemon.token('admin');
  const get = async (path: string): Promise<any> => (await fetch(`${daemon.url}/api/v1${path}`)).json();
  const post = async (path: string, body: object) => (await daemon.post(path, token, body)).body;
  const record = (body: object) => post('/drives/f1/maintenance', body);
  const cases: [problem: any, ...codes: string[]][] = [
    [await get('/nowhere?a=1'), 'problem.no-route'],
    [await get('/drives/f9'), 'problem.no-drive'],
    [await get('/users'), 'problem.anonymous'],
    [await get('/catalog/S451'), 'problem.misspelt-model'],
    // The reader thread refuses these two.
    [await get('/events?cursor=x'), 'problem.bad-cursor'],
    [await get('/drives/f1/trend?signal=speed'), 'field.no-signal'],
    [await get('/events?limit=0&format=xml&from=x'), 'field.too-small', 'field.wrong-option', 'field.instant'],
    [await get('/size?torque=1kNm&speed=40rpm'), 'field.size-no-angle'],
    [
      await post('/users', { name: '-', role: 'x', password: 'x' }),
      'field.account-name',
      'field.one-of',
      'field.too-short',
    ],
    [await post('/tokens', { name: 'admin1', role: 'viewer' }), 'field.name-taken'],
    [await post('/tokens', { role: 'viewer', colour: 1 }), 'field.missing', 'field.unknown'],
    [await record({ type: 'note', note: 5, serial: 'x'.repeat(65) }), 'field.wrong-type', 'field.too-big'],
    [await record({ type: 'note', pressureMPa: 80 }), 'field.other-type', 'field.note'],
    [await record({ type: 'gauge-reading', pressureMPa: 800 }), 'field.over-chart'],
    [await record({ type: 'note', note: 'x'.repeat(70_000) }), 'problem.too-large'],
  ];
  for (const [problem, ...codes] of cases) {
    expect((problem.errors ?? [problem]).map(({ code }: any) => code)).toEqual(codes);
    expect(rendered(problem)).toBe(problem.detail);
    for (const error of problem.errors ?? []) expect(rendered(error)).toBe(error.message);
    // A parameter that is missing would leave the code and its JSON in place of the sentence.
    expect(problem.detail).not.toContain('{');
  }
});

it("gives the daemon's events and a source's error a code that says their English", async () => {
  const plant = await unwiredPlant();
  const daemon = await startDaemon(plant);
  const token = await daemon.token('admin');
  const reading = { type: 'gauge-reading', pressureMPa: 79.25 };
  const { body: first } = await daemon.post('/drives/f1/maintenance', token, { ...reading, note: "It's {cold}." });
  await daemon.post('/drives/f1/maintenance', token, { type: 'greasing', supersedes: first.id });
  daemon.writePlant({ ...plant, drives: [{ ...spindle('f1'), name: 'F1' }, spindle('f2')] });
  await daemon.post('/reload', token);
  daemon.writePlant({ ...plant, colour: 'red' });
  const { body: refused } = await daemon.post('/reload', token);
  expect(rendered(refused)).toMatch(/^The plant file was not reloaded.*\n.*colour/s);

  const events = (await daemon.get('/events')).items.filter(({ type }: any) => type !== 'alarm');
  expect(events.map(rendered)).toEqual(events.map(({ message }: any) => message));
  expect(events.map(rendered)).toEqual(
    expect.arrayContaining([
      'The drive was added to the plant file.',
      'Token admin1 added as admin from the command line.',
      "(Superseded by record 2.) Gauge read: 79.25 MPa. It's {cold}.",
      'Correction of record 1. Greased.',
      'The plant file changed name from "f1" to "F1".',
      'The plant file was reloaded. Drives added: f2. Drives changed: f1.',
      "The plant file was not reloaded, and the one from before stays in force. The daemon's log says why.",
    ]),
  );

  const lastError = await vi.waitUntil(async () => (await daemon.get('/sources')).items[0].lastError, {
    timeout: 60_000,
  });
  expect(lastError).toMatchObject({ code: 'link.down', params: { source: 'bus', cause: { code: 'link.refused' } } });
  expect(rendered(lastError)).toBe(lastError.message);
});
