import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { elementsToLines } from '../../src/ingest/bytes/json-array.js';
import { fileWith } from '../support/files.js';
import { load, loadText } from './support.js';

const requests = [
  { time: '2025-02-03T10:00:00Z', status: 200, url: '/a, "b" ]}\\', peer: { port: 1 }, tags: ['x', { y: 1 }] },
  { time: '2025-02-03T10:00:01Z', status: 404, url: '/é' },
];
const pretty = JSON.stringify(requests, null, 2);

test.each([
  ['on one line', JSON.stringify(requests)],
  ['an element to a line', `[\n  ${requests.map((each) => JSON.stringify(each)).join(',\n  ')}\n]\n`],
  ['pretty-printed', pretty],
  ['from Windows', Buffer.from(`\ufeff${pretty.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['compressed, with a byte-order mark', gzipSync(`\ufeff${pretty}`)],
  ['as two arrays', requests.map((each) => JSON.stringify([each])).join('\n')],
  ['as jq prints its elements', requests.map((each) => `${JSON.stringify(each, null, 2)}\n`).join('')],
  ['not yet closed', pretty.slice(0, -1)],
])('an array %s gives a row for each element, numbered from 1', async (_, content) => {
  expect(await load(fileWith(content))).toMatchObject({
    rows: [
      { url: requests[0].url, 'peer.port': 1, tags: '["x",{"y":1}]', line: 1 },
      { url: '/é', status: 404, line: 2 },
    ],
    summary: { formats: ['json'], lines: 2, rows: 2 },
    notices: [],
  });
});

test('the lines are the elements, wherever the chunks end', () => {
  const objects = fc.array(fc.dictionary(fc.string(), fc.jsonValue({ stringUnit: 'binary' })));
  const holds = (elements, indent: number, step: number) => {
    const [bytes, state, lines] = [Buffer.from(JSON.stringify(elements, null, indent)), {}, []];
    for (let at = 0; at < bytes.length; at += step) lines.push(elementsToLines(bytes.subarray(at, at + step), state));
    expect(Buffer.concat(lines).toString()).toBe(elements.map((each) => `${JSON.stringify(each)}\n`).join(''));
  };
  fc.assert(fc.property(objects, fc.nat(2), fc.integer({ min: 1, max: 50 }), holds), { seed: 6 });
});

test.each(['7', '{"n":1 2}', '{"n":"cut', '{"n":1'])(
  'the element %s is one reject, and harms no other',
  async (odd) => {
    const { rows, rejects } = await load(fileWith(`[\n{"n":1},\n${odd},\n{"n":3},\n{"n":4}\n]`));
    expect([rows.map(({ n }) => n), rejects]).toMatchObject([[1, 3, 4], [{ line: 2 }]]);
  },
);

test('an array may be longer than a line may, but an element may not', async () => {
  const elements = [...Array(300).fill({ text: 'x'.repeat(20_000) }), { text: 'x'.repeat(5 << 20) }, { text: 'last' }];
  const { summary, rejects } = await load(fileWith(JSON.stringify(elements)));
  expect([summary.rows, rejects]).toMatchObject([301, [{ line: 301, reason: expect.stringContaining('4 MB') }]]);
});

test('an array without elements is an empty log', () =>
  expect(load(fileWith('[\n]\n'))).rejects.toThrow('is empty; a JSON array needs at least one element'));

test('one pretty-printed object is no log, and the advice fits it', () =>
  expect(load(fileWith(JSON.stringify({ Records: requests }, null, 2)))).rejects.toThrow('`jq -c .`'));

test('text, patterns and other formats see the lines of the file', async () => {
  const path = fileWith(pretty);
  const count = pretty.split('\n').length;
  expect(await loadText(path)).toHaveLength(count);
  for (const options of [{ format: 'text' }, { pattern: '(?<all>.+)' }])
    expect((await load(path, options)).rows).toHaveLength(count);
  expect((await load(path, { format: 'json' })).rows).toHaveLength(2);
});

test('a log whose lines only begin with an array is not taken for one', () =>
  expect(load(fileWith('[{"id":1}] started\n[{"id":2}] stopped\n'))).rejects.toThrow('not recognised'));
