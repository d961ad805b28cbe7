import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sampleLog } from '../../src/ingest/sample/index.js';
import { displayed, lognb } from '../support/command.js';
import { fileWith, folderWith, hasPublicData, projectRoot, publicData } from '../support/files.js';

const notebook = (name) => join(projectRoot, 'notebooks', `${name}.lognb`);
const replay = (name, ...args) => displayed(['run', notebook(name), ...args]);
const figuresIn = (table, column = 1) =>
  Object.fromEntries(table.map(Object.values).map((row) => [row[0], row[column]]));

/** Whole lines of the sample, read with nothing of lognb's. */
const sample = [
  ...[...sampleLog()]
    .join('')
    .matchAll(/^(\S+) \S+ \S+ \[(\d\d)\S+ \S+\] "(\S+) ([^\s?]+)\S* \S+" (\d+) .*"(.*)" [\d.]+$/gm),
].map(([, host, day, method, path, status, agent]) => ({ host, day: +day, method, path, status: +status, agent }));

function sampleFigures(firstDay, lastDay) {
  const rows = sample.filter(({ day }) => day >= firstDay && day <= lastDay);
  const views = rows.filter(
    ({ host, method, status, path }) =>
      !host.startsWith('192.') && method === 'GET' && status === 200 && !/\.|^\/api/.test(path),
  );
  return {
    'Visitors (by address)': new Set(views.map(({ host }) => host)).size,
    'Page views': views.length,
    Requests: rows.length,
    'Not found (404)': rows.filter(({ status }) => status === 404).length,
    'Server errors (5xx)': rows.filter(({ status }) => status >= 500).length,
  };
}

const oneLine = () => fileWith('192.0.2.1 - - [03/Feb/2025:10:00:00 +0000] "GET /a.gif HTTP/1.1" 200 5\n');

describe('incident', () => {
  test("goes from the sample's overview to the route that failed", () => {
    const [overview, unusual, bursts, [incident], , different, routes, , [felt]] = replay('incident');
    expect(overview.requests).toBe(sample.length);
    expect(unusual.map(({ kind }) => kind)).toEqual(['spike', 'silence']);
    expect(bursts).toHaveLength(1);
    expect(incident).toEqual({ start: '2025-03-11T14:05:00+01:00', end: '2025-03-11T14:45:00+01:00' });
    expect(different[0]).toMatchObject({ column: 'route', value: '/api/orders/:id' });
    expect(routes[0]).toMatchObject({ route: '/api/orders/:id', failures: 1319 });
    expect(felt).toMatchObject({ hosts: 190, failures: 1319 });
  });

  test('runs on a log in which nothing happened', () => {
    expect(replay('incident', oneLine())).toContain('This log has no durations.');
  });

  test.skipIf(!hasPublicData)("finds NASA's failing script (needs the public logs)", () => {
    const routes = replay('incident', publicData('nasa-jul95-200k.log.gz'))[6];
    expect(routes[0]).toMatchObject({ route: expect.stringMatching(/^\/cgi-bin\//), failures: 53 });
  });
});

describe('weekly-report', () => {
  test('compares the latest week with the one before, explains the outage, and shows no address', () => {
    const report = join(folderWith(), 'week.html');
    const shown = replay('weekly-report', '--report', report);
    expect(figuresIn(shown[0])).toMatchObject(sampleFigures(10, 16));
    expect(figuresIn(shown[0], 2)).toMatchObject(sampleFigures(3, 9));
    expect(shown.find((table) => table[0]?.what)).toMatchObject([
      { what: 'more requests', minutes: 40, 'what stands out': 'route /api/orders/:id (82%)' },
      { what: 'more server errors', seen: 1319, 'what stands out': 'route /api/orders/:id (100%)' },
    ]);
    const html = readFileSync(report, 'utf8');
    expect(html).toContain('/sale/winter-2024');
    expect([...new Set(sample.map(({ host }) => host))].filter((host) => html.includes(host))).toEqual([]);
  });

  test('takes another period, and compares only whole ones', () => {
    const shown = replay('weekly-report', '--param', 'from=2025-03-05', '--param', 'days=3');
    expect(Object.keys(shown[0][0])).toEqual(['figure', '2025-03-05 to 2025-03-07']);
    expect(figuresIn(shown[0])).toMatchObject(sampleFigures(5, 7));
    expect(shown.find((table) => table[0]?.what)).toMatchObject([{ what: 'no requests', minutes: 75 }]);
  });

  test('computes a change before it rounds', () => {
    const line = (time, size) => `192.0.2.1 - - [${time} +0000] "GET /a HTTP/1.1" 200 ${size}\n`;
    const log = fileWith(line('03/Feb/2025:00:10:00', 1_000_000) + line('04/Feb/2025:23:50:00', 1_200_000));
    expect(figuresIn(replay('weekly-report', log, '--param', 'days=1')[0], 3)['Megabytes sent']).toBe('+20.0%');
  });

  test('runs on one line, and says so where the period has none', () => {
    expect(figuresIn(replay('weekly-report', oneLine())[0])).toMatchObject({ Requests: 1, Visits: 0 });
    const run = lognb(['run', notebook('weekly-report'), oneLine(), '--param', 'from=2024-01-01']);
    expect([run.status, run.stderr]).toEqual([1, expect.stringContaining('the logs run from 2025-02-03')]);
  });

  test.skipIf(!hasPublicData)('runs on NASA, without agents or durations (needs the public logs)', () => {
    const shown = replay('weekly-report', publicData('nasa-jul95-200k.log.gz'));
    expect(figuresIn(shown[0])).toMatchObject({ Requests: 200_000, 'Server errors (5xx)': 53 });
    expect(shown).toContain('This log has no durations.');
  });
});

test.each(['incident', 'weekly-report'])('%s passes the type check on a log without durations', (name) => {
  const run = lognb(['check', notebook(name), oneLine()]);
  expect(run.status, run.stderr).toBe(0);
});
