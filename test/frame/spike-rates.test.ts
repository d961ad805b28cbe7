// How often spikes is wrong. LOGNB_TRIALS=100 runs more logs and prints the tables of docs/investigating.md.
import { expect, test } from 'vitest';
import { detect } from '../../src/frame/insights/spikes/detect.js';
import { simulate, sites } from './simulated-traffic.js';

const trials = Number(process.env.LOGNB_TRIALS ?? 2);
const seeds = Array.from({ length: trials }, (_, seed) => 1000 + seed);

function tableOf<Column>(
  names: string[],
  columns: Record<string, Column>,
  holds: (name: string, column: Column, seed: number) => boolean,
) {
  const rowOf = (name: string) =>
    Object.entries(columns).map(([title, column]) => [title, seeds.filter((seed) => holds(name, column, seed)).length]);
  const table = Object.fromEntries(names.map((name) => [name, Object.fromEntries(rowOf(name))]));
  if (process.env.LOGNB_TRIALS) console.table(table);
  const cells = Object.values(table).flatMap((row) => Object.values<number>(row));
  return cells.reduce((sum, count) => sum + count) / (cells.length * trials);
}

test('few logs without an incident raise an alarm', () => {
  const lengths = { '6 hours': 0.25, '2 days': 2, '7 days': 7, '28 days': 28 };
  const share = tableOf(
    Object.keys(sites),
    lengths,
    (name, days, seed) => detect(simulate(sites[name], { days, seed })).length > 0,
  );
  expect(share).toBeLessThan(0.1);
}, 600_000);

test('most planted incidents are found', () => {
  const incidents = {
    '10x, 5 min': { factor: 10, buckets: 1 },
    '3x, 30 min': { factor: 3, buckets: 6 },
    '2x, 3 h': { factor: 2, buckets: 36 },
    '0.2x, 1 h': { factor: 0.2, buckets: 12 },
    '0x, 30 min': { factor: 0, buckets: 6 },
  };
  const share = tableOf(['steady', 'clumped', 'busy', 'office'], incidents, (name, { factor, buckets }, seed) => {
    // From a Monday, so that it falls on the second week's working days, between 09:00 and 21:00.
    const from = (7 + (seed % 5)) * 288 + 108 + ((seed * 37) % 144);
    const series = simulate(sites[name], {
      days: 14,
      seed,
      start: Date.UTC(2025, 0, 6),
      incident: { from, buckets, factor },
    });
    const [start, end] = [series.edges[from], series.edges[from + buckets]];
    return detect(series).some(
      (found) => +found.start < end && +found.end > start && (found.kind === 'spike') === factor > 1,
    );
  });
  expect(share).toBeGreaterThan(0.75);
}, 600_000);
