import { expect, test } from 'vitest';
import { displayed, lognb } from '../support/command.js';
import { smallLog } from '../support/small-log.js';

const log = smallLog();

/** `seen(frame)` displays its number of rows, and whether its functions all ran in the engine. */
const prelude = `const seen = async (f) => display([await f.count(), !/in JavaScript, because/.test(await f.explain())]);`;
const run = (...lines) => displayed([log, '-e', [prelude, ...lines].join('\n')]);

test('a variable is read in the scope where the function was written', () => {
  expect(
    run(
      `const code: number = 200;`,
      `await seen(logs.filter(r => r.status === code && r.path.startsWith('/a')));`,
      `{ const code = 404; await seen(logs.filter(r => r.status === code)); }`,
      `const is = (code) => (r) => r.status === code; await seen(logs.filter(is(500)));`,
      `for (const f of [408, 1].map(code => logs.filter(({ status }) => status === code))) await seen(f);`,
      `const isOk = r => r.status === code; { const code = 404; await seen(logs.filter(isOk)); }`,
      `await seen(logs.filter(declared)); function declared(r) { return r.status !== code }`,
      `await seen(logs.groupBy({ ok: r => r.status === code }).count());`,
      `const starts = ['/b', '/c']; await seen(logs.filter(r => starts.some(start => r.path.startsWith(start))));`,
    ),
  ).toEqual([2, 1, 1, 1, 0, 2, 3, 2, 1].map((rows) => [rows, true]));
});

test('explain quotes a function as it was written', () => {
  const source = `r => starts.some(start => r.path.startsWith(start))`;
  const [text] = run(`const starts = ['/a']; logs.filter(${source}).explain()`);
  expect(text.split('\n')[0]).toBe(`-- filter(${source}) runs in the engine`);
});

test('a built-in is known by what it is, not by its name', () => {
  expect(
    run(
      `await seen(logs.filter(r => Math.floor(r.status / 100) === 4));`,
      `{ const Math = { floor: () => 4 }; await seen(logs.filter(r => Math.floor(r.status / 100) === 4)); }`,
      `{ const { floor: down } = globalThis.Math; await seen(logs.filter(r => down(r.status / 100) === 4)); }`,
      `await seen(((undefined) => logs.filter(r => r.status === undefined))(404));`,
      `{ const String = Number; await seen(logs.filter(r => String(r.status) === 200)); }`,
    ),
  ).toEqual([
    [2, true],
    [5, false],
    [2, true],
    [1, true],
    [2, true],
  ]);
});

test('variables are read when the frame is first used, on both routes', () => {
  expect(
    run(
      `let code = 1; const same = (x) => x;`,
      `const frames = [logs.filter(r => r.status === code), logs.filter(r => same(r.status) === code)];`,
      `for (code of [200, 404]) for (const f of frames) await seen(f);`,
    ),
  ).toEqual([
    [2, true],
    [2, false],
    [2, true],
    [2, false],
  ]);
});

test('a null field stops a function in the same way on both routes', () => {
  expect(
    run(
      `const same = (x) => x; await seen(logs.filter(r => !r.path.startsWith('/a')));`,
      `await seen(logs.filter(r => same(!r.path.startsWith('/a'))));`,
      `await seen(logs.filter(function ({ path }) {\n  return same([1].some(n =>\n path.length > n)) }));`,
    ),
  ).toEqual([
    [1, true],
    [1, false],
    [4, false],
  ]);
});

test('functions keep their names, lengths, keys and behaviour', () => {
  const [names, rest] = run(
    `const n = 1, a = x => x + n, o = { b: x => x + n, 'c d': function (x) { return n }, e(x) { return n } };`,
    `let f; f = x => n; const g = function own(x) { return n }; const h = (() => { const i = x => n; return i })();`,
    `display([a, o.b, o['c d'], o.e, f, g, h, [x => n][0]].map(fn => fn.name));`,
    `const self = { k: 2, get(x) { return [x].map(y => this.k + y + arguments.length + n)[0] } };`,
    `display([a.length, Reflect.ownKeys(a), String(a), self.get(1), [1].map(x => typeof notDeclared)[0]])`,
  );
  expect(names).toEqual(['a', 'b', 'c d', 'e', 'f', 'own', 'i', '']);
  expect(rest).toEqual([1, ['length', 'name'], 'x => x + n', 5, 'undefined']);
});

test('an error points at its place, after and inside a row function', () => {
  const failure = (code) => lognb([log, '-e', code]).stderr;
  const after = `const n = 1; [1].map(x => x + n).map(x => x + n + missing)`;
  expect(failure(after)).toContain(`:1:${after.indexOf('missing') + 1}\n`);
  const inside = `const none = null; logs.filter(r => r.path === null ? none.length : r.path.length)`;
  expect(failure(inside)).toMatch(new RegExp(`reading 'length'.*\n.*:1:${inside.indexOf('length') + 1}\n`));
  expect(failure(`logs.filter(r => r.status === notDeclared)`)).toContain('notDeclared is not defined');
});
