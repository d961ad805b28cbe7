import { expect, test } from 'vitest';
import { fileWith } from '../support/files.js';
import { openSession } from '../support/session.js';

const { logs, frame, readLogs, display, session, shown, col, F } = await openSession([]);

async function screenOf(rows) {
  display(rows.overview());
  await session.settle();
  return shown.at(-1);
}

test('the figures of the sample', async () => {
  const figures = await logs.overview();
  const crawled = await logs.filter(col('host').startsWith('192.0.2.').and(col('agent').isNotNull())).count();
  expect(figures).toMatchObject({
    requests: 100_765,
    start: new Date('2025-03-03T00:00:07+01:00'),
    hosts: await logs.select('host').distinct().count(),
    bytes: (await logs.agg({ bytes: F.sum('size') }).first()).bytes,
    botShare: crawled / 100_765,
    latency: { p50: 18 },
    rejects: 5,
    gaps: [{ start: new Date('2025-03-06T10:20+01:00'), end: new Date('2025-03-06T11:35+01:00') }],
    spikes: [{ start: new Date('2025-03-11T14:05+01:00') }],
    topPaths: await logs.top('path', 5).collect(),
  });
  const serverErrors = 943 + 373 + 69;
  expect(figures.statusClasses.at(-1)).toEqual({ class: '5xx', count: serverErrors });
  expect(figures.traffic.reduce((sum, { errors }) => sum + errors, 0)).toBe(serverErrors);
  expect(figures.traffic).toHaveLength(14 * 24);
});

test('is displayed on about one screen', async () => {
  const screen = await screenOf(logs);
  expect(screen).toMatch(/Requests 100,765 in 14 days, 11.0% from bots/);
  for (const title of ['Requests per hour', 'Server errors per hour', 'Top referrers', 'Unusual periods'])
    expect(screen).toContain(title);
  expect(screen.split('\n').length).toBeLessThan(60);
});

test("leaves out what the format cannot tell, and counts the frame's own rejects", async () => {
  const line = '192.0.2.1 - - [03/Feb/2025:10:00:00 +0000] "GET /\x1b[2J HTTP/1.1" 200 5\n';
  const common = readLogs(fileWith(`${line.repeat(9)}cut\n`));
  const figures = await common.overview();
  expect(figures).toMatchObject({ requests: 9, hosts: 1, bytes: 45, rejects: 1 });
  for (const name of ['botShare', 'latency', 'topReferrers', 'gaps']) expect(figures).not.toHaveProperty(name);
  expect(await common.filter({ status: 200 }).overview()).not.toHaveProperty('rejects');
  const screen = await screenOf(common);
  expect(screen).not.toMatch(/bots|Latency|referrers|errors/);
  expect(screen).not.toContain('\x1b');
});

test('other logs, other columns and no rows', async () => {
  const events = ['info', 'ERROR', 'info'].map((level, minute) => ({
    time: new Date(minute * 60_000),
    level,
    message: 'up',
    status: 'ok',
  }));
  expect(await screenOf(frame(events))).toMatch(/Rows +3 in 2 minutes[^]*Errors per second[^]*Top messages/);
  expect(await frame([{ time: 'noon' }]).overview()).toEqual({ requests: 1 });
  expect(await logs.filter({ status: 999 }).overview()).toEqual({ requests: 0, rejects: 5 });
});

test('a stray time from long ago does no harm', async () => {
  const strayed = logs.select('time').union(frame([{ time: new Date(0) }]));
  expect(await screenOf(strayed)).toMatch(/Span +1970-01-01/);
});
