import { expect, test, vi } from 'vitest';
import { unusualLetters } from '../../src/frame/row-functions/translate/text.js';
import { onSpark, openSession, tuples, values } from '../support/session.js';
import { smallLog } from '../support/small-log.js';
import { forcedToJavaScript, inCell, inScript, outcomeOf } from './row-functions-support.js';

const { logs, frame, col, notices, session } = await openSession([smallLog()]);
const sqlOf = async (made) => (await made.explain()).replace(/^--.*\n/gm, '');
const notesOf = async (made) => (await made.explain()).match(/(?<=^-- ).*/gm);

test.each([
  [`r => r.status === code && r.path.startsWith('/api')`, col('status').eq(404).and(col('path').startsWith('/api'))],
  ['r => r.status >= 500', col('status').ge(500)],
  ['r => r.status === 404 || r.status === 410', col('status').eq(404).or(col('status').eq(410))],
  ['({ method }) => ["PUT", "POST"].includes(method)', col('method').isIn(['PUT', 'POST'])],
  ['r => /\\.php$/i.test(r.path)', col('path').matches(/\.php$/i)],
  ['r => r.time >= new Date("2025-07-01")', col('time').ge(new Date('2025-07-01'))],
])('%s is the SQL of its column expression', async (source, expression) => {
  expect(await sqlOf(logs.filter(inCell(source, { code: 404 })))).toBe(await sqlOf(logs.filter(expression)));
});

test('plain reducers bring no rows to JavaScript', async () => {
  const counts = logs.map((r) => [r.status, 1]).reduceByKey((a, b) => a + b);
  expect(await tuples(counts)).toEqual([
    [200, 2],
    [404, 1],
    [408, 1],
    [500, 1],
  ]);
  expect(await notesOf(counts)).toEqual([
    'map((r) => [r.status, 1]) runs in the engine',
    'reduceByKey((a, b) => a + b) runs in the engine',
  ]);
  const fetches = vi.spyOn(session.runner, 'batchesFor');
  expect(await logs.map((r) => r.size).reduce((a, b) => a + b)).toBe(5e9 + 400);
  expect(await logs.reduce((sum, r) => sum + r.size, 1)).toBe(5e9 + 401);
  expect(await logs.select('size').reduce(inCell('(a, b) => Math.max(a, b)'))).toBe(5e9);
  expect(fetches).not.toHaveBeenCalled();
  expect(await logs.select('line').reduce((a, b) => a * b)).toBe(180);
  expect(fetches).toHaveBeenCalledOnce();
});

test.each([
  [inScript('r => r.status === code', { code: 1 }), "it uses 'code', and only a function written in a cell"],
  [inScript('r => Math.abs(r.status)'), "it uses 'Math'"],
  [inCell('r => isOdd(r.line)', { isOdd: Boolean.bind(null) }), 'it calls isOdd'],
  [inCell('r => Math.random() < 2'), 'it calls Math.random'],
  [inCell('r => r.time.getHours()'), 'it calls r.time.getHours'],
  [
    inCell('r => r.size > limits.size', {
      limits: {
        get size() {
          return 1;
        },
      },
    }),
    "it reads 'size' through a getter",
  ],
  [inCell('r => pattern.test(r.host)', { pattern: /a/g }), '/a/g has the flag g or y'],
  [inCell('r => { return code; var code }', { code: 1 }), 'it uses var code'],
  [inCell('r => `${r.size / 3}`'), 'it writes a fraction as text'],
  [Boolean, 'it is a method, or a bound or built-in function'],
])('explain says why %s runs in JavaScript', async (fn, reason) => {
  notices.length = 0;
  expect((await notesOf(logs.filter(fn)))[0]).toContain(`runs in JavaScript, because ${reason}`);
  expect(notices.some((notice) => notice.includes('from the cluster'))).toBe(onSpark);
});

test.each([
  ['r => r.value < 1', [null, 0, 1], [true, true, false]],
  ['r => r.value + 1', [null, 1], [1, 2]],
  ['r => r.value % 3', [-7, 7.5], [-1, 1.5]],
  ['r => 1 / r.value', [0, 4, null], [Infinity, 0.25, Infinity]],
  ['r => r.value / 0', [0, -1], [NaN, -Infinity]],
  ['r => r.value * -1', [0, 0.5], [0, -0.5]],
  ['r => r.value / 2', [2, 4], [1, 2]],
  ['r => r.value >= 0 || r.value === r.value', [NaN, -1.5], [false, true]],
  ['r => Math.round(r.value)', [-2.5, 2.5, 0.49999999999999994, 1e300], [-2, 3, 0, 1e300]],
  ['r => Math.min(r.value, 1)', [NaN, null, 2], [NaN, 0, 1]],
  ['r => r.value > 5', [2n ** 60n, 5], [true, false]],
  ['r => r.value + 2', [2 ** 53 - 1], [2 ** 53]],
  ['r => r.value ? 1 : 0', ['', '0', null], [0, 1, 0]],
  ['r => r.value.length', ['é', 'a😀', null], [1, 3, null]],
  ['r => `${r.value}${r.value?.[9]}`', ['a', null], ['aundefined', 'nullundefined']],
  ['r => r.value + r.value', ['a'], ['aa']],
  ['r => /ul/.test(r.value)', [null, 'a'], [true, false]],
  ['r => r.value == 16', ['0x10', ' 16 ', 'a'], [true, true, false]],
  ['r => r.value.slice(0, r.value.indexOf("?"))', ['a?b', 'ab'], ['a', 'a']],
  ['r => r.value > new Date(5)', [new Date(5), new Date(6), null], [false, true, false]],
])('%s runs in the engine as in JavaScript', async (source, given, expected) => {
  const data = frame(given.map((value) => ({ value })));
  const translated = await outcomeOf(data.map(inCell(source)));
  const oracle = onSpark ? translated : await outcomeOf(data.map(forcedToJavaScript(source)));
  expect(translated).toEqual({ ...oracle, inEngine: true });
  expect(translated.rows.map(({ value }) => value)).toEqual(expected);
});

test.each([
  ['r => r.value.slice(2)', ['a', '😀b'], ['', 'b']],
  ['r => /^..$/.test(r.value)', ['a', '😀'], [false, true]],
  ['r => r.value < "\uffff"', ['a', '😀'], [true, true]],
  ['r => r.value.toLowerCase()', ['A', 'ΟΣ'], ['a', 'ος']],
  ['r => r.value.toUpperCase()', ['a', 'ß'], ['A', 'SS']],
  ['r => 1 / (r.value * -1)', [1, 0], [-1, -Infinity]],
  ['r => typeof r.value', [1, 2n ** 60n], ['number', 'bigint']],
])('%s leaves the engine for a row that would differ there', async (source, given, expected) => {
  const [usual, odd] = [given.slice(0, 1), given].map((items) => frame(items).map(inCell(source)));
  expect([(await outcomeOf(usual)).inEngine, (await outcomeOf(odd)).inEngine]).toEqual([true, false]);
  expect(await values(odd)).toEqual(expected);
});

test.each([
  ['lower', (r) => r.value.toLowerCase()],
  ['upper', (r) => r.value.toUpperCase()],
])('every letter that is left to the engine gets the %s case of JavaScript', async (name, change) => {
  const letters = Array.from({ length: 0x20000 }, (_, point) => String.fromCodePoint(point));
  const value = letters.filter((letter) => !unusualLetters[name].test(letter)).join('');
  const { inEngine, rows } = await outcomeOf(frame(value.match(/.{1,200}/gsu)).map(change));
  const changed = [...rows.map((row) => row.value).join('')];
  expect([...change({ value })].filter((letter, at) => letter !== changed[at])).toEqual([]);
  expect(inEngine).toBe(true);
});
