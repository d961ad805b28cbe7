import { types } from 'node:util';
import { nullOf, column, literal, type Expression } from '../../../plan/expression.js';
import { commonType, typeOfValue, type ColumnType, type Shape } from '../../../plan/schema.js';
import { shapeFor } from '../../row-store.js';
import { anyOf, choice, isExit, isNullish, merged, whereTrue, within } from './cases.js';
import type { Case, Cases, Term } from './cases.js';
import { all, ALWAYS, apply, isNullUnless, keyOf, NEVER, not, Untranslatable, type Doubt } from './conditions.js';
import { float, isSafeInteger, toFloat } from './numbers.js';
import { toText } from './text.js';

/** A column whose type may depend on its values, as that of a column from JavaScript does. */
export interface Draft {
  /** `finish` needs to know whether any row meets each of these. */
  readonly questions: readonly Expression[];
  finish(isMet: (question: Expression) => boolean): { sql: Expression; shape: Shape };
}

type Valued = Case & { readonly term: Term };

const hasValue = (each: Case): each is Valued => !isExit(each.term) && !isNullish(each.term);

function typeOfTerm(term: Term): ColumnType {
  const type = term.kind === 'constant' ? typeOfValue(term.value) : term.kind;
  const isOdd =
    term.kind === 'constant' &&
    (typeof term.value === 'bigint' || (type === 'time' && Number.isNaN(Number(term.value))));
  if (!isOdd && (type === 'string' || type === 'integer' || type === 'float' || type === 'boolean' || type === 'time'))
    return type;
  throw new Untranslatable('it puts an array, an object or a bigint in a column');
}

/** Leaves out, as doubts, the cases of another type than the first computed one: `r.a + r.b` is 0 for two nulls. */
function ofOneType(values: readonly Valued[], doubts: Doubt[]): [kept: Valued[], type: ColumnType] {
  const model = typeOfTerm((values.find(({ term }) => 'sql' in term) ?? values[0]).term);
  const kept = values.filter(({ term }) => commonType(model, typeOfTerm(term)));
  for (const { when } of values.filter((each) => !kept.includes(each))) {
    doubts.push({ when, reason: 'it gives values of more than one type' });
  }
  return [kept, kept.some(({ term }) => typeOfTerm(term) === 'float') ? 'float' : model];
}

function sqlOfTerm(term: Term, type: ColumnType, doubts: Doubt[]): Expression {
  if (type === 'float') return toFloat(term, doubts);
  if (type === 'string') return toText(term, doubts);
  if (term.kind !== 'constant') return (term as { sql: Expression }).sql;
  return literal(types.isDate(term.value) ? new Date(term.value) : (term.value as number | boolean));
}

/** The column that a value is, unchanged, where that is the one its source names. */
function copiedColumn([first, second]: readonly Valued[], expected: Shape | undefined): Expression | undefined {
  if (second || !('sql' in first.term) || !expected || !('name' in expected)) return undefined;
  const source = column(expected.name as string);
  const isCopy = keyOf(first.term.sql) === keyOf(expected.type === 'date' ? apply('toText', source) : source);
  return isCopy && (expected.type !== 'other' || expected.packed) ? source : undefined;
}

export function draftOf(cases: Cases, expected: Shape | undefined, doubts: Doubt[]): Draft {
  const present = cases.filter(hasValue);
  const blank = shapeFor('null', expected);
  if (present.length === 0) return { questions: [], finish: () => ({ sql: nullOf(blank.type), shape: blank }) };

  const copied = copiedColumn(present, expected);
  if (!copied && expected?.type === 'date') throw new Untranslatable('it gives both dates and texts');
  const [kept, type] = copied ? [present, expected!.type] : ofOneType(present, doubts);
  const value =
    copied ??
    (type === 'boolean'
      ? whereTrue(kept)
      : choice(kept.map(({ when, term }) => [when, sqlOfTerm(term, type, doubts)])));
  const isPresent = present.length === cases.length ? ALWAYS : anyOf(kept);
  const sql = isNullUnless(isPresent, value) ? value : apply('when', isPresent, value, nullOf(type));

  const asksFraction = type === 'float' && expected?.type !== 'float';
  const asksValue = shapeFor(asksFraction ? 'integer' : type, expected).type !== blank.type;
  const hasFraction = asksFraction ? all(isPresent, not(isSafeInteger(value))) : NEVER;
  return {
    questions: [...(asksValue ? [isPresent] : []), ...(asksFraction ? [hasFraction] : [])],
    finish(isMet) {
      if (asksValue && !isMet(isPresent)) return { sql: nullOf(blank.type), shape: blank };
      const shape = shapeFor(asksFraction && !isMet(hasFraction) ? 'integer' : type, expected);
      // Adding zero makes of -0 the 0 that a frame keeps.
      if (shape.type === 'float') return { sql: apply('add', sql, float(0)), shape };
      return { sql: type === 'float' ? apply('toInteger', sql) : sql, shape };
    },
  };
}

/** The cases of each column that `map` makes of a result: an object's own, `key` and `value`, or `value`. */
export function spread(result: Cases): Map<string, Cases> {
  const partsOf = (term: Term): ReadonlyMap<string, Cases> | undefined => {
    if (term.kind === 'object') return new Map(Object.entries(Object.fromEntries(term.entries)));
    return term.kind === 'array' && term.items.length === 2
      ? new Map([
          ['key', term.items[0]],
          ['value', term.items[1]],
        ])
      : undefined;
  };
  const rows = result.filter(hasValue).map(({ when, term }) => ({ when, kind: term.kind, parts: partsOf(term) }));
  if (rows.every(({ parts }) => !parts)) return new Map([['value', result]]);
  const forms = new Set(rows.map(({ kind, parts }) => JSON.stringify([kind, ...(parts?.keys() ?? [])])));
  if (forms.size > 1) throw new Untranslatable('its results do not all have the same columns');
  const blanks = result.filter((each) => !hasValue(each));
  const casesOf = (name: string): Cases =>
    merged([...blanks, ...rows.flatMap(({ when, parts }) => within(when, parts!.get(name)!))]);
  return new Map([...rows[0].parts!.keys()].map((name) => [name, casesOf(name)]));
}
