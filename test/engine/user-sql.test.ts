import { expect, test } from 'vitest';
import { withDefiniteOrder, withoutTerminator } from '../../src/engine/compile/user-sql.js';

const completed = (sql) => withDefiniteOrder(sql, 1).replace(/\s+/g, ' ').trim();

test.each([
  ['select a from t group by a', 'select a from t group by a ORDER BY 1 NULLS LAST'],
  ['select distinct a from t limit 3', 'select distinct a from t ORDER BY 1 NULLS LAST limit 3'],
  ['select a from t order by b desc limit $p1', 'select a from t order by b desc , 1 NULLS LAST limit $p1'],
  [
    'select a from (select a from t group by a limit 5)',
    'select a from (select a from t group by a limit 5) ORDER BY 1 NULLS LAST',
  ],
  ['select a as offset from t group by 1', 'select a as offset from t group by 1 ORDER BY 1 NULLS LAST'],
])('completes %s', (sql, expected) => {
  expect(completed(sql)).toBe(expected);
});

test.each([
  'select a from t limit 3',
  `select 'group by' from t -- order by a`,
  'select * from (select a from t group by a order by a desc)',
  'select a from t group by a order by all',
  'describe select distinct a from t',
])('leaves %s', (sql) => {
  expect(completed(sql)).toBe(sql);
});

test('a closing semicolon goes, and one in a string stays', () => {
  expect(withoutTerminator(`select ';' ; -- done\n`)).toBe(`select ';'`);
});
