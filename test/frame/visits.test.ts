import { expect, test } from 'vitest';
import { Random } from '../../src/ingest/sample/random.js';
import { openSession, tuples, values } from '../support/session.js';

const { frame } = await openSession();
const at = (minutes) => (minutes === null ? null : new Date(Date.UTC(2025, 0, 1) + minutes * 60_000));
const log = (...rows) =>
  frame(rows.map(([host, agent, minutes, path, size]) => ({ host, agent, time: at(minutes), path, size })));

test('a pause longer than the gap ends a visit, whatever the order of the rows', async () => {
  const visits = log(
    ['a', 'x', 61, '/late', 8],
    ['a', 'x', 30, '/second', 2],
    ['b', null, 5, '/tied1', null],
    ['a', 'x', 0, '/first', 1],
    ['a', 'y', 5, null, 4],
    ['b', null, 5, '/tied2', 16],
    ['b', null, null, '/timeless', 32],
  ).visits();
  expect(await visits.columns()).toEqual([
    'host',
    'agent',
    'start',
    'end',
    'duration',
    'requests',
    'bytes',
    'firstPath',
    'lastPath',
  ]);
  expect(await tuples(visits)).toEqual([
    ['a', 'x', at(0), at(30), 1_800_000, 2, 3, '/first', '/second'],
    ['a', 'y', at(5), at(5), 0, 1, 4, null, null],
    ['b', null, at(5), at(5), 0, 2, 16, '/tied1', '/tied2'],
    ['a', 'x', at(61), at(61), 0, 1, 8, '/late', '/late'],
  ]);
});

test('agrees with a plain loop on shuffled rows', async () => {
  const random = new Random(11);
  const rows = Array.from({ length: 1500 }, (_, row) => [
    `h${random.between(1, 9)}`,
    'x',
    random.between(0, 900),
    `/${row}`,
    row,
  ]);
  const expected = [];
  for (const [host, agent, minutes, path, size] of rows.toSorted((a, b) => a[2] - b[2] || a[0].localeCompare(b[0]))) {
    let visit = expected.findLast((one) => one.host === host && at(minutes) - one.end <= 600_000);
    if (!visit) expected.push((visit = { host, agent, start: at(minutes), requests: 0, bytes: 0, firstPath: path }));
    Object.assign(visit, { end: at(minutes), duration: at(minutes) - visit.start, lastPath: path });
    visit.requests++;
    visit.bytes += size;
  }
  expect(
    await log(...rows)
      .visits({ gap: '10m' })
      .collect(),
  ).toEqual(expected);
});

test('other columns can tell visitors apart, and missing ones are left out', async () => {
  const events = frame([0, 1, 2].map((minutes) => ({ opens: minutes === 1 ? 'b' : 'a', time: at(minutes) })));
  const visits = events.visits({ by: 'opens' });
  expect(await visits.columns()).toEqual(['opens', 'start', 'end', 'duration', 'requests']);
  expect(await values(visits)).toEqual([2, 1]);
  expect(
    await events
      .filter({ opens: 'c' })
      .visits({ by: ['opens'] })
      .count(),
  ).toBe(0);
});

test('says what is wrong', async () => {
  const rows = log(['a', 'x', 0, '/', 1]);
  await rows.columns();
  expect(() => rows.visits({ gap: 30 })).toThrow(/length of time such as/);
  expect(() => rows.visits({ gaps: '1h' })).toThrow(/did you mean 'gap'/);
  expect(() => rows.visits({ by: 'hots' })).toThrow(/did you mean 'host'/);
  expect(() => rows.drop('host').visits()).toThrow(/by: 'user'/);
  expect(() => rows.rename('time', 'at').visits()).toThrow(/rename\('at', 'time'\)/);
});
