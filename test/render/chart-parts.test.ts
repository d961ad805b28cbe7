import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseZone } from '../../src/plan/zone.js';
import { channelsOf, statusColor } from '../../src/render/chart/colors.js';
import { distinctLabels, valueLabel } from '../../src/render/chart/labels.js';
import { timeScale } from '../../src/render/chart/time-scale.js';
import { renderMarkdown } from '../../src/render/markdown.js';
import { textWidth } from '../../src/render/text-width.js';
import { printed, table, zone } from './support.js';

test.each([
  [999_999, 'bytes', '1 MB'],
  [1536, 'bytes', '1.54 kB'],
  [-250, 'milliseconds', '-250 ms'],
  [90_000, 'milliseconds', '90 s'],
  [1_234_567, undefined, '1,234,567'],
])('%d %s reads as %s', (value, unit, label) => {
  expect(valueLabel(value, { unit })).toBe(label);
});

test('shortened URLs show the part in which they differ', () => {
  const urls = ['red', 'blue'].map((color) => `/catalogue/outdoor/tents/${color}/pictures/large/front-view.jpg`);
  const [red, blue] = distinctLabels(urls, 24, '…');
  expect([red.includes('red'), blue.includes('blue')]).toEqual([true, true]);
});

test('shortened labels fit, and no two are alike', () => {
  const label = fc
    .array(fc.constantFrom('/aaaaaaaa', 'b', '語', '😀', ' '), { maxLength: 20 })
    .map((parts) => parts.join(''));
  const property = fc.property(fc.array(label, { maxLength: 12 }), fc.integer({ min: 8, max: 40 }), (labels, width) => {
    const short = distinctLabels(labels, width, '…');
    expect(new Set(short).size).toBe(labels.length);
    expect(short.filter((text) => textWidth(text) > width || !text.isWellFormed())).toEqual([]);
  });
  fc.assert(property, { seed: 1 });
});

test("ticks fall on the zone's clock across a change of it", () => {
  const { ticks } = timeScale(
    parseZone('Europe/Paris'),
    [Date.parse('2025-03-29T20:00Z'), Date.parse('2025-03-30T23:00Z')],
    5,
  );
  expect(ticks.map(({ value, label }) => `${new Date(value).toISOString().slice(11, 13)}Z ${label}`)).toEqual([
    '23Z Mar 30',
    '04Z 06:00',
    '10Z 12:00',
    '16Z 18:00',
    '22Z Mar 31',
  ]);
});

// The projections of Viénot, Brettel and Mollon (1999), on linear RGB.
test.each([
  ['protanopia', [0.11238, 0.88762], [0.00401, -0.00401]],
  ['deuteranopia', [0.29275, 0.70725], [-0.02234, 0.02234]],
])('status classes stay apart with %s', (_, toYellow, toBlue) => {
  const seen = ['100', '200', '300', '400', '500'].map((status) => {
    const [r, g, b] = channelsOf(statusColor(status)).map((level) => (level / 255) ** 2.2);
    const levels = [toYellow[0] * r + toYellow[1] * g, toBlue[0] * r + toBlue[1] * g + b];
    return levels.map((level) => 255 * Math.max(0, level) ** (1 / 2.2));
  });
  const distances = seen.flatMap((a, index) => seen.slice(0, index).map((b) => Math.hypot(a[0] - b[0], a[1] - b[1])));
  expect(Math.min(...distances)).toBeGreaterThan(60);
});

test('a terminal keeps a spike and an outage that are narrower than a column', async () => {
  const marks = Array.from({ length: 3000 }, (_, x) => ({
    x,
    series: 0,
    y: x === 500 ? 100 : x >= 2000 && x < 2005 ? 0 : 50,
  }));
  const axis = { type: 'number', name: 'n', title: '' };
  const rows = (
    await printed({ kind: 'chart', chart: { kind: 'line', x: axis, y: axis, marks, zone, notes: [] } })
  ).split('\n');
  expect(rows.find((row) => row.startsWith('100 ┤'))).toMatch(/┤ {12}╭╮$/);
  expect(rows.find((row) => row.startsWith('  0 ┤'))).toMatch(/┤ {50}╰╯$/);
});

test('small sections share a row where there is room', async () => {
  const section = (title) => ({ title, output: table({ name: 'string', n: 'integer' }, [[title.repeat(20), 1]]) });
  const output = { kind: 'sections', sections: ['A', 'B'].map(section), data: { a: 1 }, zone };
  expect(await printed(output)).toMatch(/^A +B\n/);
  expect(await printed(output, { width: 40 })).toMatch(/^A\n[^]*\n\nB\n/);
  expect(await printed(output, { form: 'json' })).toBe('{"a":1}\n');
});

test('prose is laid out for a terminal', async () => {
  const prose = '# Title\nSome **bold** `a<b` &amp; a [link](https://example.org).\n\n- one\n  1. two\n\n> said \x1b';
  expect(await renderMarkdown(prose, { width: 24, color: false, unicode: false })).toBe(
    'Title\n=====\n\nSome bold a<b & a link\n(https://example.org).\n\n- one\n  1. two\n\n> said \\x1b\n',
  );
});
