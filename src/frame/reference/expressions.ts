import { entries, type ReferenceEntry } from './entry.js';

export const expressionEntries: readonly ReferenceEntry[] = [
  ...entries('Expressions', [
    [
      'expr.eq(other)',
      'Equal to a value or an expression. `eq(null)` is `isNull()`.',
      "logs.filter(col('method').eq('POST'))",
    ],
    [
      'expr.ne(other)',
      'Not equal. As in SQL, a null is neither equal nor unequal, so a filter drops it.',
      "logs.filter(col('status').ne(200))",
    ],
    [
      'expr.lt(other)',
      "Less than. A time compares with a Date, or with text such as `'1995-07-02'` or `'1995-07-02 13:30'`, read in the display zone; a day alone means its first instant.",
      "logs.filter(col('time').lt('2100-01-01'))",
    ],
    ['expr.le(other)', 'At most.', "logs.filter(col('size').le(100))"],
    ['expr.gt(other)', 'Greater than.', "logs.filter(col('size').gt(100_000))"],
    ['expr.ge(other)', 'At least.', "logs.filter(col('status').ge(500))"],
    ['expr.between(low, high)', 'Within a range, both ends included.', "logs.filter(col('status').between(400, 499))"],
    [
      'expr.isIn(...values)',
      'One of some values, given singly, as an array or as a Set.',
      "logs.filter(col('method').isIn('PUT', 'POST'))",
    ],
    ['expr.isNull()', 'Has no value.', "logs.filter(col('referrer').isNull())"],
    ['expr.isNotNull()', 'Has a value.', "logs.filter(col('query').isNotNull())"],
    ['expr.and(other)', 'Both hold.', "logs.filter(col('status').eq(404).and(col('method').eq('GET')))"],
    ['expr.or(other)', 'Either holds.', "logs.filter(col('status').eq(404).or(col('status').ge(500)))"],
    ['expr.not()', 'Does not hold.', "logs.filter(col('path').startsWith('/api').not())"],
    ['expr.add(other)', 'The sum. Added to a time, a number is milliseconds.', "logs.select(col('size').add(200))"],
    [
      'expr.sub(other)',
      'The difference; between two times, in milliseconds.',
      "logs.agg({ span: F.max('time').sub(F.min('time')) })",
    ],
    ['expr.mul(other)', 'The product.', "logs.select({ bits: col('size').mul(8) })"],
    [
      'expr.div(other)',
      'The quotient, with its fraction; null for a divisor of zero.',
      "logs.select({ kB: col('size').div(1000) })",
    ],
    [
      'expr.mod(other)',
      'The remainder, with the sign of the dividend; null for a divisor of zero.',
      "logs.filter(col('line').mod(1000).eq(0))",
    ],
    ['expr.contains(text)', 'Has a text in it.', "logs.filter(col('path').contains('cart'))"],
    ['expr.startsWith(text)', 'Begins with a text.', "logs.filter(col('path').startsWith('/api/'))"],
    ['expr.endsWith(text)', 'Ends with a text.', "logs.filter(col('path').endsWith('.css'))"],
    [
      'expr.matches(regexp)',
      'Matches a JavaScript regular expression. One that the engine would read differently (look-around, back-references, `\\b`) runs in JavaScript, once per distinct value.',
      "logs.filter(col('path').matches(/\\.(png|jpe?g)$/i))",
    ],
    [
      'expr.at(index)',
      'An item of a list, from 0, or from the end where negative.',
      "logs.top({ section: F.split('path', '/').at(1) })",
    ],
    [
      'expr.cast(type)',
      'Converts to `integer`, `float`, `string`, `boolean`, `time` or `date`; null where a value does not convert. A float loses its fraction as an integer, and a time is epoch milliseconds as a number.',
      "frame(['12', '-']).select(col('value').cast('integer'))",
    ],
    ['expr.alias(name)', 'Names the column that an expression makes.', "logs.agg(F.sum('size').alias('bytes'))"],
    [
      'expr.over({ partitionBy, orderBy }?)',
      'Puts an aggregate, lag or rank on each row, computed within its partition. With `orderBy`, an aggregate runs from the first row up to this one.',
      "logs.top('status').withColumn('share', col('count').div(F.sum('count').over()))",
    ],
  ]),
];
