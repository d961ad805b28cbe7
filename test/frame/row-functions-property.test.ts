import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { col } from '../../src/frame/expressions/index.js';
import { folderWith } from '../support/files.js';
import { onSpark, openSession } from '../support/session.js';
import { forcedToJavaScript, inCell, outcomeOf } from './row-functions-support.js';

// LOGNB_PROPERTY_RUNS and LOGNB_PROPERTY_SEED make a longer or another search.
const numRuns = Number(process.env.LOGNB_PROPERTY_RUNS ?? (onSpark ? 8 : 200));
const seed = Number(process.env.LOGNB_PROPERTY_SEED ?? 1995);

const pick = fc.constantFrom;
const orNull = (...values) => pick(...values, null);

const texts = [
  '',
  '/',
  '/api/a.gif',
  '/API/b?x=1',
  'a',
  'ab',
  ' a\t',
  '12',
  '0',
  '1e3',
  '-1.5px',
  'null',
  'é/Ж',
  "'%_\\",
  'a\nb',
  '\ufffd',
];
const oddTexts = ['😀', 'a😀/b', 'ΟΔΟΣ', 'İß', '\uffff', 'a\0b', '\ufeffa\u00a0'];
const integers = [0, 1, -1, 2, 7, -7, 200, 404, 500, 2 ** 31, 2 ** 53 - 1];
const floats = [0, 1, 0.5, -0.5, 2.5, -2.5, 0.1, 0.49999999999999994, 404, 1e21, 1e-7, 1e308, NaN, Infinity, -Infinity];

const rowWith = (moreTexts, moreIntegers) =>
  fc.record(
    {
      s: orNull(...texts, ...moreTexts),
      t: pick(...texts, ...moreTexts),
      i: orNull(...integers, ...moreIntegers),
      j: pick(...integers.slice(0, 9)),
      x: orNull(...floats),
      b: orNull(true, false),
      d: orNull(new Date(0), new Date(-1), new Date('1995-07-01T23:59:59.999Z'), new Date('2026-03-29T01:30:00Z')),
    },
    { noNullPrototype: true },
  );
const many = (row) => fc.array(row, { minLength: 25, maxLength: 40 });
const rows = fc.oneof(
  { weight: 5, arbitrary: many(rowWith([], [])) },
  { weight: 2, arbitrary: many(rowWith(oddTexts, [2n ** 53n + 1n, -(2n ** 60n)])) },
  { weight: 1, arbitrary: fc.array(rowWith(oddTexts, []), { minLength: 1, maxLength: 2 }) },
);

const variables = {
  code: 404,
  prefix: '/api',
  nothing: null,
  limits: { size: 7.5 },
  codes: [200, 404, NaN, '12', null, 0.5],
  names: new Set(['a', '', 1]),
  since: new Date('1995-07-01T00:00:00Z'),
};

/** A tagged template whose holes are arbitraries. */
const code = (parts, ...holes) => fc.tuple(...holes).map((filled) => String.raw(parts, ...filled));
const written = (values) =>
  pick(...values.map((value) => (typeof value === 'string' ? JSON.stringify(value) : `(${value})`)));
const index = pick('0', '1', '2', '-1', '-3', '1.5', '99', 'undefined');
const pattern = pick(
  '/^\\/api/i',
  '/\\.(gif|png)$/',
  '/^.$/',
  '/^.$/u',
  '/\\d+/',
  '/[^a]/',
  '/\\s/',
  '/\\ba/',
  '/(a)|b/',
  '/^b/m',
);

const grammar = fc.letrec((tie) => {
  const [text, number, test, any] = ['text', 'number', 'test', 'any'].map(tie);
  const kind = (leaves, ...branches) =>
    fc.oneof(
      { maxDepth: 3, depthIdentifier: 'code', depthSize: 'large' },
      { weight: 8, arbitrary: leaves },
      ...branches.map((arbitrary) => ({ weight: 1, arbitrary })),
    );
  const dot = pick('.', '.', '?.');
  return {
    text: kind(
      fc.oneof(pick('r.s', 'r.t', 'r.s', 'r["t"]', 'prefix'), written(texts)),
      code`${text}${dot}${pick('toLowerCase', 'toUpperCase', 'trim', 'trimStart', 'trimEnd')}()`,
      code`${text}${dot}${pick('slice', 'substring')}(${index}, ${index})`,
      code`${text}${dot}slice(${number})`,
      code`${text}${dot}${pick('at', 'charAt')}(${index})`,
      code`${text}[${index}]`,
      code`${text}${dot}split(${pick('"/"', '"."', '"?"')})${pick('[0]', '[1]', '.at(-2)', '.pop()')}`,
      code`${text}${dot}${pick('replace(/a/g, "$&$&")', 'replaceAll("/", "")', 'padStart(3, "0")')}`,
      code`${text}${dot}match(${pattern})?.[${pick(0, 1)}]`,
      code`(${text} + ${any})`,
      fc.tuple(any, any).map(([a, b]) => `\`\${${a}}:\${${b}}\``),
      code`String(${any})`,
      code`(typeof ${any})`,
      code`(${text} ${pick('??', '||', '&&')} ${text})`,
      code`(${any} ? ${text} : ${text})`,
    ),
    number: kind(
      fc.oneof(
        pick('r.i', 'r.j', 'r.x'),
        pick('r.i', 'r.j', 'r.x', 'code', 'limits.size', '(-0)'),
        written([...integers, ...floats]),
      ),
      code`(${number} ${pick('+', '-', '*')} ${number})`,
      code`(${number} ${pick('/', '%')} ${number})`,
      code`(${any} ${pick('-', '*', '/', '%')} ${any})`,
      code`(${pick('-', '+')}${any})`,
      code`Math.${pick('floor', 'ceil', 'round', 'trunc')}(${number})`,
      code`Math.${pick('abs', 'sign', 'sqrt', 'log10', 'exp')}(${number})`,
      code`Math.${pick('min', 'max')}(${number}, ${number})`,
      code`${pick('Number', 'parseInt', 'parseFloat')}(${any})`,
      code`${text}${dot}${pick('length', 'split("/").length', 'lastIndexOf("/")')}`,
      code`${text}${dot}indexOf(${text})`,
      code`r.d${dot}${pick('getTime', 'getUTCHours', 'getUTCMinutes', 'getUTCSeconds', 'getUTCDay')}()`,
      code`(${number} ${pick('??', '||', '&&')} ${number})`,
      code`(${any} ? ${number} : ${number})`,
    ),
    test: kind(
      code`(${pick('r.i', 'r.x', 'r.s', 'r.b', 'r.d')} ${pick('===', '!==', '==', '<', '>=')} ${pick('null', 'code', '0', 'r.j', 'r.x', '"a"', 'true')})`,
      code`(${number} ${pick('===', '!==', '<', '<=', '>', '>=')} ${number})`,
      code`(${text} ${pick('===', '!==', '<', '<=', '>', '>=')} ${text})`,
      code`(${any} ${pick('===', '==', '!=', '<', '>=')} ${any})`,
      code`(r.d ${pick('<', '>=')} ${pick('since', 'new Date("2000-01-01")', '0')})`,
      code`${text}${dot}${pick('startsWith', 'endsWith', 'includes')}(${text})`,
      code`${pattern}.test(${text})`,
      code`${pick('codes.includes', 'names.has', '[1, 2, "a"].includes')}(${any})`,
      code`["/", "a"].${pick('some', 'every')}((p) => r.s.includes(p) || ${test})`,
      code`${pick('isNaN', 'isFinite', 'Number.isInteger', 'Number.isNaN', 'Boolean')}(${any})`,
      code`(!${any})`,
      code`(${test} && ${test})`,
      code`(${test} || ${test})`,
      code`(${any} ${pick('&&', '||', '??')} ${test})`,
    ),
    any: fc.oneof(text, number, test, text, number, test, pick('r.b', 'r.d', 'nothing', 'undefined', 'true')),
  };
});

// Constants alone are JavaScript's to work out, and would prove nothing.
const [any, condition] = [grammar.any, grammar.test].map((kind) =>
  kind.filter((text) => /\br\.\w\b/.test(text) && text.includes('(')),
);

const destructured = (source) =>
  source.replace('r =>', '({ s, t, i, j, x, b, d }) =>').replace(/\br(?:\.(\w)|\["(\w)"\])/g, '$1$2');
const forms = (result) =>
  fc.oneof(
    code`r => ${result}`,
    code`r => ${result}`.map(destructured),
    code`r => { const unused = ${any}; if (${condition}) return null; return ${result}; }`,
  );
const uses = fc.oneof(
  fc.tuple(pick('filter'), forms(fc.oneof(condition, any))),
  fc.tuple(pick('withColumn', 'groupBy'), forms(any)),
  fc.tuple(pick('map'), forms(fc.oneof(any, code`[${any}, ${any}]`, code`({ a: ${any}, 2: r.i, s: r.s })`))),
  fc.tuple(pick('map'), code`r => ({ ...r, x: ${any} })`),
);

const verbs = {
  filter: (frame, fn) => frame.filter(fn),
  map: (frame, fn) => frame.map(fn),
  withColumn: (frame, fn) => frame.withColumn('i', fn),
  groupBy: (frame, fn) => frame.groupBy(fn).count(),
};

async function holdRoutesEqual(inputs, frameOf) {
  let translated = 0;
  const property = fc.asyncProperty(fc.noShrink(inputs), uses, async (items, [verb, source]) => {
    const data = frameOf(items);
    const oracle = await outcomeOf(verbs[verb](data, forcedToJavaScript(source, variables)));
    const { inEngine, ...outcome } = await outcomeOf(verbs[verb](data, inCell(source, variables)));
    expect({ ...outcome, inEngine: false }).toEqual(oracle);
    translated += Number(inEngine);
  });
  await fc.assert(property, { numRuns, seed, includeErrorInReport: true });
  expect(translated / numRuns).toBeGreaterThan(onSpark ? 0.25 : 0.6);
}

test('a generated function gives the same frame on both routes', { timeout: 3_600_000 }, async () => {
  const { frame } = await openSession();
  await holdRoutesEqual(rows, frame);
});

// The translator relies on what a load learns of each column: whether it has nulls, large numbers or only ASCII.
const logLines = fc
  .tuple(
    pick(texts.slice(0, 12), texts.slice(1, 12), [...texts.slice(1, 13), ...oddTexts.slice(0, 4)]),
    pick([200, 404, 500], [200, 404, '-']),
    pick([0, 1, 7, 404], [2, 2 ** 31, 999_999_999_999_999]),
  )
  .chain(([headers, statuses, sizes]) =>
    many(
      code`192.0.2.1 - - [01/Jul/1995:0${pick(0, 9)}:00:00 +0000] "GET / HTTP/1.1" ${pick(...statuses)} ${pick(...sizes)} "${pick(...headers)}" "${pick(...headers)}"`,
    ),
  );

test.skipIf(onSpark)('and so it does on the columns of a log', { timeout: 3_600_000 }, async () => {
  const { readLogs } = await openSession();
  await holdRoutesEqual(logLines, (lines) => {
    const logs = readLogs(join(folderWith({ 'access.log': `${lines.join('\n')}\n` }), 'access.log'));
    const [x, b] = [col('size').div(8), col('status').eq(404)];
    return logs.select({ s: col('referrer'), t: col('agent'), i: col('status'), j: col('size'), x, b, d: col('time') });
  });
});

test('a sum, minimum or maximum is the same on both routes', { timeout: 3_600_000 }, async () => {
  const { frame } = await openSession();
  const reducers = pick(
    '(a, b) => a + b',
    '(a, b) => { return b + a }',
    '(a, b) => Math.max(a, b)',
    '(a, b) => Math.min(b, a)',
    '(a, b) => a > b ? a : b',
    '(a, b) => a <= b ? a : b',
    '(a, b) => a < b ? b : a',
  );
  // Halves add up exactly, so the order of a sum cannot show.
  const numbers = pick(
    [1, 2, -5, 0],
    [1, -2, null],
    [null, null, -3],
    [0.5, -1.5, 2],
    [2 ** 52, 1, 2n ** 53n + 1n],
    [0.5, NaN, Infinity],
  );
  const pairs = numbers.chain((values) =>
    fc.array(fc.tuple(orNull('a', 'b', 'é', '😀'), pick(...values)), { minLength: 1 }),
  );
  const runs = Math.ceil(numRuns / 4);
  let translated = 0;
  const property = fc.asyncProperty(pairs, reducers, pick([], [0], [-2.5]), async (items, source, start) => {
    const data = frame(items);
    const both = (work) => Promise.all([inCell, forcedToJavaScript].map((make) => work(make(source))));
    const [{ inEngine, ...outcome }, oracle] = await both((fn) => outcomeOf(data.reduceByKey(fn)));
    expect({ ...outcome, inEngine: false }).toEqual(oracle);
    const [total, expected] = await both((fn) =>
      data
        .select('value')
        .reduce(fn, ...start)
        .catch(String),
    );
    expect(total).toBe(expected);
    translated += Number(inEngine);
  });
  await fc.assert(property, { numRuns: runs, seed, includeErrorInReport: true });
  expect(translated / runs).toBeGreaterThan(onSpark ? 0 : 0.5);
});
