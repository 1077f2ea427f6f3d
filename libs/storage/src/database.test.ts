import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { DataFolder } from './data-folder.js';
import { DATABASE_FILE, openDatabase, whenWritable } from './database.js';
import { emptyFolder } from './folder.fixture.js';
import { MIGRATIONS } from './migrations/index.js';

function contents(folder: string) {
  return readdirSync(folder).map((name) => {
    const file = join(folder, name);
    return [name, statSync(file).mtimeMs, readFileSync(file).toString('base64')];
  });
}

describe('migrations', () => {
  const first = "CREATE TABLE a (x TEXT); INSERT INTO a VALUES ('kept')";

  it('runs only those that a folder has not had', () => {
    const folder = emptyFolder();
    openDatabase(folder, [first]).close();
    const db = openDatabase(folder, [first, 'ALTER TABLE a ADD y DEFAULT 7']);
    expect(db.prepare('SELECT * FROM a').all()).toEqual([{ x: 'kept', y: 7 }]);
    db.close();
  });

  it('leaves the old format whole when one fails half way', () => {
    const folder = emptyFolder();
    openDatabase(folder, [first]).close();
    expect(() => openDatabase(folder, [first, 'DELETE FROM a; DROP TABLE missing'])).toThrow(/missing/);
    const db = openDatabase(folder, [first]);
    expect(db.prepare('SELECT * FROM a').all()).toEqual([{ x: 'kept' }]);
    db.close();
  });
});

describe('a data folder', () => {
  it.each([
    [
      'from a newer version',
      (folder: string) => openDatabase(folder, [...MIGRATIONS, 'CREATE TABLE later (x)']).close(),
      /newer version.*Upgrade/,
    ],
    [
      'whose database is damaged',
      (folder: string) => writeFileSync(join(folder, DATABASE_FILE), 'x'.repeat(5000)),
      /damaged.*backup.*torquetwin restore/,
    ],
    [
      'of another program',
      (folder: string) => new Sqlite(join(folder, DATABASE_FILE)).exec('PRAGMA user_version = 1').close(),
      /another program/,
    ],
  ])('%s is refused untouched', (_, prepare, message) => {
    const folder = emptyFolder();
    prepare(folder);
    const before = contents(folder);
    expect(() => DataFolder.open(folder)).toThrow(message);
    expect(contents(folder)).toEqual(before);
  });

  it('has one user at a time, and keeps its identity', () => {
    const path = emptyFolder();
    const first = DataFolder.open(path);
    const { instanceId } = first;
    expect(() => DataFolder.open(path)).toThrow(/in use by another torquetwin/);
    first.close();
    const second = DataFolder.open(path);
    const other = DataFolder.open(emptyFolder());
    expect(second.instanceId).toBe(instanceId);
    expect(other.instanceId).not.toBe(instanceId);
    second.close();
    other.close();
  });

  it('never mixes simulated with real data', () => {
    const folder = DataFolder.open(emptyFolder());
    folder.dedicate(true);
    folder.dedicate(true);
    expect(() => folder.dedicate(false)).toThrow(/holds simulated data/);
    folder.close();
  });
});

it('waits for the write lock without holding up its thread', async () => {
  const folder = emptyFolder();
  const [holder, waiter] = [openDatabase(folder, ['CREATE TABLE a (x)']), openDatabase(folder, ['CREATE TABLE a (x)'])];
  holder.exec('BEGIN IMMEDIATE; INSERT INTO a VALUES (1)');
  const written = whenWritable(waiter, () => waiter.exec('INSERT INTO a SELECT x + 1 FROM a'));
  // This line is reached only if the call above has let go of the thread.
  holder.exec('COMMIT').close();
  await written;
  expect(waiter.prepare('SELECT x FROM a').pluck().all()).toEqual([1, 2]);
  waiter.close();
});
