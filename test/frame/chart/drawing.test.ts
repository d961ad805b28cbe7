import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chartKinds } from '../../../src/render/chart/description.js';
import { toOutput } from '../../../src/render/output.js';
import { renderSvg, renderVegaLite } from '../../../src/render/picture.js';
import { textWidth } from '../../../src/render/text-width.js';
import { browserPath, launchBrowser } from '../../render/browser.js';
import { printed } from '../../render/support.js';
import { lognb } from '../../support/command.js';
import { folderWith } from '../../support/files.js';
import { openSession } from '../../support/session.js';

const { logs, frame, col, F, vegaLite } = await openSession([]);

const schema = JSON.parse(
  readFileSync(createRequire(import.meta.url).resolve('vega-lite/vega-lite-schema.json'), 'utf8'),
);
const isVegaLite = new Ajv({ strict: false, validateFormats: false, code: { optimize: false } }).compile(schema);

const thursday = logs.filter(col('time').between('2025-03-06 08:00', '2025-03-06 13:59'));
const quarters = { time: F.bucket('time', '15m') };
const codes = logs.groupBy('status').count();
const awkward = [
  ['</text><b>&amp;', 12],
  ['__proto__', -5],
  [null, 3],
  ['\x1b[2J', null],
  ['', 0],
];

const charts = {
  bar: codes.chart('bar', { scale: 'log', title: 'Responses' }),
  'bar-long-labels': logs.top('agent', 8).chart(),
  'bar-stacked': logs
    .groupBy({ day: F.date('time') }, 'method')
    .count()
    .limit(12)
    .chart('bar'),
  'bar-grouped': logs
    .groupBy('method')
    .agg({ p50: F.median('duration'), p99: F.percentile('duration', 0.99) })
    .chart(),
  'bar-awkward': frame(awkward.map(([a, b]) => ({ 'a.b["c\\': a, "n[0]'": b }))).chart(),
  line: thursday
    .groupBy(quarters)
    .agg({ median: F.median('duration'), mean: F.mean('duration') })
    .chart('line'),
  area: thursday.groupBy(quarters, 'method').count().chart('area'),
  point: logs.limit(40).chart('point', { x: 'size', y: 'duration', color: 'status', xScale: 'log' }),
  pie: logs.groupBy('path').count().chart('pie'),
  histogram: logs.chart('histogram', { x: 'size' }),
  heatmap: thursday
    .groupBy({ hour: F.hour('time') }, 'method')
    .count()
    .chart('heatmap'),
  empty: codes.limit(0).chart('line', { title: 'Nothing' }),
};

/** An element to a line, and without the attributes that only Vega reads. */
const normalised = (svg) =>
  `${svg.replace(/ (class|role|aria-[\w-]+|pointer-events|font-family)="[^"]*"/g, '').replaceAll('><', '>\n<')}\n`;

describe.each(Object.entries(charts))('%s', (name, chart) => {
  test('in a terminal', async () => {
    const output = await chart[toOutput]();
    const drawings = [await printed(output), await printed(output, { width: 50, unicode: false })];
    await expect(drawings.join('\n')).toMatchFileSnapshot(`golden/${name}.txt`);
    // eslint-disable-next-line no-control-regex
    expect((await printed(output, { color: true })).replace(/\x1b\[[\d;]+m/g, '')).toBe(drawings[0]);
  });

  test('as a picture', async () => {
    const output = await chart[toOutput]();
    await expect(normalised(await renderSvg(output))).toMatchFileSnapshot(`golden/${name}.svg`);
    expect(await renderSvg({ ...output })).toBe(await renderSvg(output));
    expect(isVegaLite(JSON.parse(await renderVegaLite(output)))).toBe(true);
  });
});

test.skipIf(!browserPath)('in a browser no label is clipped or runs into another', async () => {
  const crowded = [
    logs.chart('heatmap', { x: 'time', y: 'duration' }),
    logs.chart('bar', { x: 'url', title: 'A long title, '.repeat(9) }),
    logs.chart('line', { color: 'agent', width: 200, height: 80 }),
    logs.chart('histogram', { x: 'size', xScale: 'linear', width: 250 }),
    logs
      .groupBy({ minute: F.minute('time') })
      .count()
      .chart(),
    codes.chart('pie'),
  ];
  const svgs = await Promise.all(
    [...Object.values(charts), ...crowded].map(async (chart) => renderSvg(await chart[toOutput]())),
  );
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.setContent(svgs.join('<br>'));
    const { faults, labels } = await page.evaluate(() => {
      const faults = [];
      for (const svg of document.querySelectorAll('svg')) {
        const edge = svg.getBoundingClientRect();
        const texts = [...svg.querySelectorAll('text')].map((text) => [text.textContent, text.getBoundingClientRect()]);
        texts.forEach(([text, a], index) => {
          if (a.left < edge.left || a.right > edge.right || a.top < edge.top || a.bottom > edge.bottom)
            faults.push(`clipped: ${text}`);
          for (const [other, b] of texts.slice(0, index)) {
            const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
            const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
            if (across > 0 && down > 2) faults.push(`${text} runs into ${other}`);
          }
        });
      }
      return { faults, labels: document.querySelectorAll('text').length };
    });
    expect(labels).toBeGreaterThan(200);
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});

test('any small frame draws as any kind, within any terminal', async () => {
  const cells = [
    fc.constantFrom(
      'a',
      'constructor',
      '__proto__',
      '',
      ' ',
      '日本語',
      '<a>&"\x07',
      `/${'x'.repeat(90)}/1`,
      `/${'x'.repeat(90)}/2`,
    ),
    fc.integer({ min: -5, max: 2000 }),
    fc.constantFrom(0, 0.1, -2.5, 1e-9, 3e12, 1e-320, -1e308, NaN, Infinity),
    fc.integer({ min: 0, max: 50 }).map((hours) => new Date(hours * 3_600_000)),
    fc.integer({ min: 0, max: 2e9 }).map((seconds) => new Date(seconds * 1000)),
    fc.boolean(),
  ];
  const rows = fc
    .array(fc.constantFrom(...cells), { minLength: 1, maxLength: 3 })
    .chain((columns) => fc.array(fc.tuple(...columns.map((cell) => fc.option(cell))), { minLength: 1, maxLength: 12 }));
  const options = fc.record(
    {
      scale: fc.constant('log'),
      xScale: fc.constant('log'),
      stack: fc.boolean(),
      horizontal: fc.boolean(),
      limit: fc.constant(3),
      scheme: fc.constant('set2'),
      sort: fc.constant('desc'),
    },
    { requiredKeys: [] },
  );
  const screen = fc.record({ width: fc.integer({ min: 40, max: 140 }), unicode: fc.boolean() });
  const property = fc.asyncProperty(
    rows,
    fc.constantFrom(undefined, ...chartKinds),
    options,
    screen,
    async (tuples, kind, given, { width, unicode }) => {
      const objects = tuples.map((row) =>
        Object.fromEntries(row.map((value, index) => [['x.y', 'value0', 'count'][index], value])),
      );
      const chart = frame(objects).chart(kind, { ...given });
      const output = await chart[toOutput]();
      const text = await printed(output, { width, unicode });
      expect(Math.max(...text.split('\n').map(textWidth))).toBeLessThanOrEqual(width);
      expect(text).not.toMatch(unicode ? /undefined|[^\n\P{Cc}]/u : /undefined|[^\n -~]/);
      expect(await renderSvg(output)).not.toMatch(/undefined|="[^">]*[,(ML]NaN|<a>/);
      expect(isVegaLite(JSON.parse(await renderVegaLite(output)))).toBe(true);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: Number(process.env.LOGNB_TEST_RUNS ?? 60) });
});

describe('save', () => {
  test('writes each type', async () => {
    const folder = folderWith();
    for (const name of ['a.svg', 'a.png', 'a.vl.json']) await charts.bar.save(join(folder, name));
    const width = Number(/ width="(\d+)"/.exec(readFileSync(join(folder, 'a.svg'), 'utf8'))[1]);
    const png = readFileSync(join(folder, 'a.png'));
    expect(png.toString('latin1', 1, 4)).toBe('PNG');
    expect(png.readUInt32BE(16)).toBeGreaterThanOrEqual(2 * width);
    expect(JSON.parse(readFileSync(join(folder, 'a.vl.json'), 'utf8')).data.values).toHaveLength(await codes.count());
  });

  test('names a wrong ending or scheme', async () => {
    await expect(charts.bar.save(join(folderWith(), 'a.gif'))).rejects.toThrow('.svg, .png or .vl.json');
    await expect(codes.chart('pie', { scheme: 'plaid' }).save(join(folderWith(), 'a.svg'))).rejects.toThrow(
      "no colour scheme 'plaid'",
    );
  });

  test("gives the same bytes whatever the machine's zone and locale", () => {
    const code = `
      await logs.chart().save('a.svg');
      const encoding = { x: { field: 'time', timeUnit: 'hoursminutes', type: 'ordinal' } };
      await vegaLite({ mark: 'tick', encoding }, logs.limit(1)).save('b.svg')`;
    const [first, second] = [{ TZ: 'America/Anchorage' }, { TZ: 'Asia/Kathmandu', LC_ALL: 'de_DE.UTF-8' }].map(
      (env) => {
        const cwd = folderWith();
        expect(lognb(['-e', code], { cwd, env }).status).toBe(0);
        return ['a.svg', 'b.svg'].map((name) => readFileSync(join(cwd, name), 'utf8'));
      },
    );
    expect(first).toEqual(second);
    expect(first[1]).toContain('>00:00</text>');
  });
});

test('vegaLite loads nothing, and links to nothing, that a row names', async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(`[${++requests}]`));
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  try {
    const url = `http://127.0.0.1:${server.address().port}/a.png`;
    const svgOf = async (spec) => renderSvg(await vegaLite(spec, frame([{ url }]))[toOutput]());
    const svg = await svgOf({
      mark: { type: 'image', aria: false },
      encoding: { url: { field: 'url' }, href: { field: 'url' } },
    });
    expect(svg).toContain('<image');
    expect(svg).not.toContain(url);
    await expect(svgOf({ layer: [{ data: { url }, mark: 'point' }] })).rejects.toThrow('may not load');
    expect(requests).toBe(0);
  } finally {
    server.close();
  }
});
