import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sampleLog } from '../../src/ingest/sample/index.js';
import { displayed, lognb } from '../support/command.js';
import { folderWith, hasPublicData, projectRoot, publicData } from '../support/files.js';

const notebook = (name) => join(projectRoot, 'notebooks', `${name}.lognb`);
const tuples = (rows) => rows.map(Object.values);

function replay(name, logs) {
  const out = folderWith();
  return { out, shown: displayed(['run', notebook(name), ...logs, '--out', out]) };
}

/** The sample's figures, worked out from its text with nothing of lognb's. */
function sampleAnswers() {
  const line = /^(\S+) \S+ \S+ \[(\d\d)\/\w+\/\d+:(\d\d)\S+ \S+\] "\S+ (\S+) \S+" (\d+) (\S+) ".*" [\d.]+$/gm;
  const rows = [...[...sampleLog()].join('').matchAll(line)].map(([, host, day, hour, url, status, size]) => ({
    ...{ host, url, day: +day, hour: +hour, status: +status, size: size === '-' ? 0 : +size },
  }));
  const counts = (some, key) => {
    const found = new Map();
    for (const row of some) found.set(row[key], (found.get(row[key]) ?? 0) + 1);
    return [...found].sort(([a], [b]) => (a < b ? -1 : 1));
  };
  const top = (some, key, count) =>
    counts(some, key)
      .sort((a, b) => b[1] - a[1])
      .slice(0, count);
  const notFound = rows.filter(({ status }) => status === 404);
  return {
    rows: rows.length,
    hosts: counts(rows, 'host').length,
    bytes: rows.reduce((sum, { size }) => sum + size, 0),
    statuses: counts(rows, 'status'),
    topHosts: top(rows, 'host', 10),
    topUrls: top(rows, 'url', 20),
    topNot200: top(
      rows.filter(({ status }) => status !== 200),
      'url',
      10,
    ),
    frequentHosts: counts(rows, 'host').filter(([, count]) => count > 10).length,
    daily: counts(rows, 'day').map(([day, count]) => [
      day,
      counts(
        rows.filter((row) => row.day === day),
        'host',
      ).length,
      count,
    ]),
    notFound: notFound.length,
    notFoundUrls: top(notFound, 'url', 20),
    notFoundHosts: top(notFound, 'host', 25),
    notFoundByDay: counts(notFound, 'day'),
    notFoundByHour: counts(notFound, 'hour'),
  };
}

const dayOf = (date) => Number(date.slice(8));

function studies(logs, answersFor) {
  let known;
  const answers = () => (known ??= answersFor());

  test('basics', () => {
    const { shown, out } = replay('basics', logs);
    expect(shown[0].requests).toBe(answers().rows);
    expect(shown[1]).toBeCloseTo(answers().bytes / answers().rows, 5);
    expect(tuples(shown[2])).toEqual(answers().statuses);
    expect(readdirSync(out)).toHaveLength(2);
  });

  test('wrangling', () => {
    const [, , nulls, bodiless, , , , [byHand, parsed], rejects] = replay('wrangling', logs).shown;
    const nullsIn = (name) => nulls.find(({ column }) => column === name).nulls;
    expect(bodiless).toBeGreaterThan(0);
    expect(nullsIn('size')).toBe(bodiless + nullsIn('status'));
    expect(nullsIn('status')).toBe(rejects.length);
    const { rows, hosts, bytes } = answers();
    expect(parsed).toMatchObject({ rows, hosts, bytes });
    expect(byHand).toEqual({ ...parsed, source: 'by hand' });
  });

  test('traffic', () => {
    const [[described], [byAgg], [bySql], statuses, , , topHosts, frequent, hosts, topUrls, , not200, , , perHost] =
      replay('traffic', logs).shown;
    expect(described.mean).toBeCloseTo(answers().bytes / answers().rows, 5);
    expect(described).toMatchObject(byAgg);
    expect(bySql).toEqual(byAgg);
    expect([statuses, topHosts, topUrls, not200].map(tuples)).toEqual(
      ['statuses', 'topHosts', 'topUrls', 'topNot200'].map((key) => answers()[key]),
    );
    expect([frequent, hosts]).toEqual([answers().frequentHosts, answers().hosts]);
    expect(perHost.map((row) => [dayOf(row.day), row.hosts, row.requests])).toEqual(answers().daily);
    for (const row of perHost) expect(row.perHost).toBeCloseTo(row.requests / row.hosts, 8);
  });

  test('not-found', () => {
    const { shown, out } = replay('not-found', logs);
    const [count, distinct, urls, topUrls, topHosts, perDay, , worst, perHour, , sample] = shown;
    expect(count).toBe(answers().notFound);
    expect([topUrls, topHosts, perHour].map(tuples)).toEqual(
      ['notFoundUrls', 'notFoundHosts', 'notFoundByHour'].map((key) => answers()[key]),
    );
    const byDay = (rows) => rows.map((row) => [dayOf(row.day), row.count]);
    expect(byDay(perDay)).toEqual(answers().notFoundByDay);
    expect(byDay(worst)).toEqual(
      answers()
        .notFoundByDay.toSorted((a, b) => b[1] - a[1])
        .slice(0, 3),
    );
    expect(sample).toHaveLength(10);
    const saved = readFileSync(join(out, 'not-found.csv'), 'utf8').trim().split(/\r?\n/);
    expect([urls.length, saved.length - 1]).toEqual([distinct, distinct]);
    expect(saved[1]).toBe(answers().notFoundUrls[0].join());
  });

  test.each(['traffic', 'not-found'])('%s gives the same bytes twice', (name) => {
    const [first, second] = [folderWith(), folderWith()].map((out) => [
      lognb(['run', notebook(name), ...logs, '--out', out]).stdout,
      ...readdirSync(out).map((file) => readFileSync(join(out, file), 'utf8')),
    ]);
    expect(first.length).toBeGreaterThan(3);
    expect(second).toEqual(first);
  });
}

describe('on the sample', () => studies([], sampleAnswers));

describe.skipIf(!hasPublicData)('on the NASA log (skipped without ../shared/data)', () =>
  studies([publicData('nasa-jul95-200k.log.gz')], () =>
    JSON.parse(readFileSync(publicData('nasa-jul95-200k.answers.json'), 'utf8')),
  ),
);

test('custom-format', () => {
  const [, begun, tooFar, whole, schema, rejects, jobs] = replay('custom-format', []).shown;
  expect(begun).toMatchObject({ matched: true, groups: { level: 'INFO' } });
  expect(tooFar).toMatchObject({ matched: false });
  expect(whole).toMatchObject({ matched: true, groups: { outcome: 'done' } });
  expect(Object.fromEntries(tuples(schema))).toMatchObject({ time: 'time', worker: 'string', ms: 'integer' });
  expect(rejects).toEqual([{ line: 35, text: '-- runner restarted --' }]);
  expect(jobs.map(({ job }) => job)).toEqual(['export-orders', 'resize-image', 'send-mail']);
  expect(jobs.reduce((sum, { runs }) => sum + runs, 0)).toBe(60);
});
