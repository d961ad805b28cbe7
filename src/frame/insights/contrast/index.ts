import { LognbError } from '../../../plan/errors.js';
import { nodesOf } from '../../../plan/expression.js';
import type { Plan } from '../../../plan/query.js';
import { columnNames, type Schema } from '../../../plan/schema.js';
import { project } from '../../../plan/steps.js';
import type { Zone } from '../../../plan/zone.js';
import { counted } from '../../../render/numbers.js';
import { isPlainObject } from '../../../render/values.js';
import { input, type Expr } from '../../expressions/expr.js';
import { F } from '../../expressions/index.js';
import type { Period } from '../../expressions/log-functions.js';
import type { Frame } from '../../frame.js';
import { columnsRead, type RowFunction } from '../../row-functions/syntax.js';
import type { AnyRow, ColumnOf, Condition } from '../../row-types.js';
import type { Runner } from '../../runner.js';
import { wantedBy } from '../../verbs/columns.js';
import { conditionOf, filterBy } from '../../verbs/filter.js';
import { checkOptions, wrongArgument } from '../../wrong-argument.js';
import { finishedHere, namesInSql, needTimes } from '../plans.js';
import { feature, usualFeatures, type Feature } from './features.js';
import { FEWEST_ROWS, findingsIn, type Sets } from './findings.js';
import { withoutRestatements } from './restatements.js';

export interface ContrastOptions<Row = AnyRow> {
  /** What to compare, as for `select`. Default: every category that the condition does not use. */
  readonly columns?: readonly (ColumnOf<Row> | Readonly<Record<string, ColumnOf<Row>>>)[];
  /** The most findings. Default: 10. */
  readonly limit?: number;
}

export interface Difference {
  column: string;
  value: string | null;
  /** The value's share of the matching rows, from 0 to 1. */
  inside: number;
  /** Its share of the other rows. */
  outside: number;
  /** The matching rows that have it. */
  count: number;
}

const differenceColumns: Schema = [
  { name: 'column', type: 'string' },
  { name: 'value', type: 'string' },
  { name: 'inside', type: 'float', share: true },
  { name: 'outside', type: 'float', share: true },
  { name: 'count', type: 'integer' },
];

/** Restatements take the places of some findings, so more are looked at than were asked for. */
const SPARE_FINDINGS = 40;

export function contrast<Row>(
  frame: Frame<Row>,
  condition: Condition<Row> | Period,
  options: ContrastOptions<Row> = {},
): Frame<Difference> {
  checkOptions('contrast', options, ['columns', 'limit']);
  const { columns, limit = 10 } = options;
  if (!Number.isInteger(limit) || limit < 1) throw wrongArgument("contrast's limit", 'a whole number from 1 up', limit);
  if (condition === null)
    throw new LognbError('contrast got null for a condition, as first() gives where there are no rows');
  const { runner } = frame.session;

  return frame.derive((all, site) => {
    const test = isPeriod(condition, all) ? periodTest(condition, all) : condition;
    const used = columnsIn(test, all);
    const sets = { all, inside: filterBy(runner, all, test, site) };
    const features = columns ? chosenFeatures(all, columns) : usualFeatures(all, used);
    return finishedHere(runner, all, differenceColumns, async (zone) => {
      const findings = features.length > 0 ? await findingsIn(runner, sets, features, zone) : [];
      if (findings.length === 0) runner.session.watcher.notice(await whyNothing(runner, sets, zone));
      const kept = await withoutRestatements(runner, sets.inside, findings.slice(0, limit + SPARE_FINDINGS), zone);
      return kept.slice(0, limit).map((finding) => ({ ...finding, column: finding.feature.name }));
    });
  });
}

/** A frame that has a `start` of its own is filtered by it, as usual. */
function isPeriod(condition: unknown, { schema }: Plan): condition is Period {
  return (
    isPlainObject(condition) && 'start' in condition && 'end' in condition && !columnNames(schema).includes('start')
  );
}

function periodTest(period: Period, plan: Plan): Expr {
  needTimes('contrast with a period', plan);
  return F.during('time', period);
}

function columnsIn(condition: unknown, { schema }: Plan): string[] {
  const names = columnNames(schema);
  // Where a function hands its row on, the names in its text are the best guess.
  if (typeof condition === 'function')
    return columnsRead(condition as RowFunction) ?? namesInSql(String(condition), names);
  return nodesOf(conditionOf('contrast', condition)).flatMap((node) =>
    node.kind === 'column' ? [node.name] : node.kind === 'sql' ? namesInSql(node.text, names) : [],
  );
}

function chosenFeatures(plan: Plan, columns: unknown): Feature[] {
  const chosen = wantedBy("contrast's columns", [columns]).map(([name, source]) => [name, input(source)] as const);
  // Fails now, and at the user's call, on a column that is not there.
  project(plan, chosen);
  return chosen.map(feature);
}

async function whyNothing(runner: Runner, sets: Sets, zone: Zone): Promise<string> {
  const [inside, all] = await Promise.all([runner.count(sets.inside, zone), runner.count(sets.all, zone)]);
  if (inside === 0) return 'No row matches, so there is nothing to contrast.';
  if (inside === all) return 'Every row matches, so there are no others to contrast them with.';
  const rows = counted(inside, 'matching row');
  return inside < FEWEST_ROWS
    ? `contrast cannot tell anything from ${rows}.`
    : `Nothing sets the ${rows} apart by more than chance would.`;
}
