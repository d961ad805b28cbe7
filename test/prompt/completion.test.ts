import { beforeAll, describe, expect, test } from 'vitest';
import { Scope } from '../../src/kernel/scope.js';
import { complete } from '../../src/prompt/completion/index.js';
import { smallLog } from '../cli/small-log.js';
import { fileWith, folderWith } from '../support/files.js';
import { openSession } from '../support/session.js';

const scope = new Scope();
let kernel;
const choices = (text: string) => complete(kernel, text).choices;

beforeAll(async () => {
  const helpers = await openSession([fileWith(smallLog)]);
  for (const name of ['logs', 'rejects', 'F', 'col', 'sql']) scope.preload(name, () => helpers[name]);
  scope.declare('busiest', helpers.logs.top('host'), true);
  scope.declare('rows', [{ hits: 1 }]);
  kernel = { session: helpers.session, evaluator: { scope } };
});

describe('completion', () => {
  test.each([
    ['bus', ['busiest']],
    ['const total = 1; tot', ['total']],
    ['Mat', ['Math']],
    ['Math.flo', ['floor']],
    ['logs.groupby', ['groupBy']],
    ["logs.filter(r => r.size > f(1))\n  .groupBy('a').", ['agg', 'count', 'pivot']],
    ["logs.groupBy('url').count().lim", ['limit']],
    ['logs.count().th', ['then']],
    ["logs.top('url').chart('bar').", ['as', 'save']],
    ["logs.filter(col('size').gt(1).an", ['and']],
    ['F.hou', ['hour']],
    ['sql`select ${1}`.sel', ['select']],
    ['logs.sess', []],
    ["logs.top('st", ['status']],
    ['logs.filter(col("ref', ['referrer']],
    ["logs.filter('size > 1 and sta", ['status']],
    ['logs.filter({ status: 1, meth', ['method']],
    ['sql`select hos', ['host']],
    ["busiest.sort('", ['count', 'host']],
    ["rejects.top('re", ['reason']],
    ["logs.groupBy({ day: F.date('time') }).agg({ n: F.sum('size') }).sort(desc('", ['day', 'n']],
    ["logs.withColumn('kB', col('size')).sort('k", ['kB']],
    ['logs.filter(r => r.pa', ['path']],
    ['logs.filter((row) => row.status > 1 && row.path.startsW', ['startsWith']],
    ['logs.map(r => r.time.getUTCH', ['getUTCHours']],
    ['busiest.map(r => r.', ['count', 'host']],
    ['(await logs.first()).ag', ['agent']],
    ['rows.map(r => r.', ['hits']],
    ['rows[0].', ['hits']],
    ["logs.chart('h", ['heatmap', 'histogram']],
    ['// logs.', []],
    ['unknown.', []],
    [':s', ['save', 'schema', 'sql']],
    [':help groupB', ['groupBy']],
    [':chart p', ['pie', 'point']],
    [':tz Europe/Par', ['Europe/Paris']],
    [':time logs.cou', ['count']],
    [':sql select met', ['method']],
  ])('of %j', (text, wanted) => expect(choices(text)).toEqual(wanted));

  test('of paths', () => {
    const folder = folderWith({ 'a.log': '', 'app/b.log': '', '.hidden': '' });
    for (const lead of [':open x.log ', ':load ', "readLogs('", "import x from '"]) {
      expect(complete(kernel, `${lead}${folder}/`)).toEqual({
        start: lead.length,
        choices: [`${folder}/a.log`, `${folder}/app/`],
      });
    }
  });

  test('runs no getter, function or proxy', () => {
    let runs = 0;
    const trap = () => (runs++, { a: 1 });
    scope.declare('risky', Object.defineProperty({ call: trap }, 'getter', { get: trap }));
    scope.declare('proxy', new Proxy({}, { get: trap, ownKeys: trap, getPrototypeOf: trap } as never));
    expect(choices('risky.')).toEqual(['call', 'getter']);
    expect(['risky.getter.', 'risky.call().', 'proxy.', 'proxy.a.'].flatMap(choices)).toEqual([]);
    expect(runs).toBe(0);
  });
});
