import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { sampleLog } from '../../../src/ingest/sample/index.js';
import { read } from '../formats/read.js';

const text = [...sampleLog()].join('');
const { rows, rejects, notices, name, offsets } = read(text);

test('its bytes stay as the notebooks and pictures expect them', () => {
  expect(createHash('sha256').update(text).digest('hex').slice(0, 16)).toBe('90ea230fd388a8fc');
});

test('it reads without options or notices', () => {
  expect([name, rows.length, rejects.length, notices, offsets]).toEqual(['combined', 100_765, 5, [], [60]]);
  expect(rows.every((row) => row.duration >= 0 && row.duration !== null)).toBe(true);
});

test('it holds an outage on one route, and a gap', () => {
  const failed = rows.filter(({ status }) => status > 500);
  expect(failed).toHaveLength(943 + 373);
  expect(new Set(failed.map(({ path }) => path.replace(/\d+$/, '')))).toEqual(new Set(['/api/orders/']));
  expect([failed[0].time, failed.at(-1).time]).toEqual(['2025-03-11T13:05:05Z', '2025-03-11T13:44:59Z']);
  expect(rows.filter(({ time }) => time >= '2025-03-06T09:20' && time < '2025-03-06T10:35')).toEqual([]);
});

test('it names only addresses and domains reserved for examples', () => {
  expect(rows.filter(({ host }) => !/^(192\.0\.2\.|198\.51\.100\.|203\.0\.113\.|2001:db8:)/.test(host))).toEqual([]);
  const domains = [...new Set(text.match(/(?<=:\/\/)[^/"]+/g))];
  expect(domains.filter((domain) => !/\.example(\.(com|net|org))?$/.test(domain))).toEqual([]);
});
