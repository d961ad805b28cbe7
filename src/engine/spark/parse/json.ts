// The SQL for ingest/formats/readers/json.ts. Spark's own JSON functions would rewrite numbers and lists, and refuse \xHH.
import {
  fieldsOf,
  type FlatLayout,
  type KeyedSyntax,
  type StandIn,
  type Target,
} from '../../../ingest/formats/index.js';
import { MAX_COLUMNS, MAX_JSON_DEPTH, MAX_KEY_LENGTH } from '../../../ingest/formats/limits.js';
import { AFTER_STRING, JSON_SCALAR } from '../../../ingest/formats/readers/json.js';
import { stringLiteral } from '../quoting.js';
import { unescaped } from './escapes.js';
import type { Fields, FieldSql } from './fields.js';
import { flatCells } from './layout.js';
import { matches } from './regex.js';
import { when, type Steps } from './steps.js';
import { typeBit } from './values.js';

const SPACE = '[\\x00- ]*+';
const STRING = '"(?:[^"\\\\]++|\\\\.)*+"';

/** Brackets that balance, around anything. */
const brackets = (depth: number): string =>
  `[\\[{](?:[^"\\[\\]{}]++|${STRING}(?=${AFTER_STRING})${depth > 1 ? `|${brackets(depth - 1)}` : ''})*+[\\]}]`;

/**
 * In Java's syntax, one step through a line that follows on from the last. Group 1 is a key, and group 2 its value or
 * the `{` that opens it. Without a key, group 2 is `}` at the end of an inner object, and empty at the end of the line.
 */
function stepPattern(): string {
  const value = `${STRING}|(?=\\[)${brackets(MAX_JSON_DEPTH - 1)}|null|${JSON_SCALAR}`;
  const opened = `(?=${SPACE}["}])`;
  const beforeNext = `(?=${SPACE}(?:,${SPACE}"|\\}))`;
  const start = `(?:\\A${SPACE}\\{${opened}|\\G(?!\\A)(?:${SPACE},)?)${SPACE}`;
  const keyOrClose = `(${STRING})${SPACE}:${SPACE}(?!\\})|(?=\\})`;
  return `(?s)${start}(?:${keyOrClose})(\\{${opened}|(?>${value}|\\})${beforeNext}|(?=\\}${SPACE}\\z))`;
}

const inside = (quoted: string): string => `substr(${quoted}, 2, length(${quoted}) - 2)`;
const isString = (value: string): string => `startswith(${value}, '"')`;

/** An array of each `key`, joined to those that it is nested in, and its `value` as written. Null for a broken line. */
function pairsOf(line: string, steps: Steps): string {
  const [keys, values] = [1, 2].map((group) =>
    steps.let(`regexp_extract_all(${line}, ${stringLiteral(stepPattern())}, ${group})`),
  );
  const names = steps.let(`transform(${keys}, __key -> ${unescaped(inside('__key'), 'json', steps)})`);
  const state = (open: string, pairs: string): string => `named_struct('open', ${open}, 'pairs', ${pairs})`;
  const key = `try_element_at(__state.open, -1) || ${names}[__at]`;
  const next =
    `CASE ${values}[__at] WHEN '' THEN __state` +
    ` WHEN '{' THEN ${state(when(`size(__state.open) < ${MAX_JSON_DEPTH}`, `array_append(__state.open, ${key} || '.')`), '__state.pairs')}` +
    ` WHEN '}' THEN ${state(when('size(__state.open) > 1', 'slice(__state.open, 1, size(__state.open) - 1)'), '__state.pairs')}` +
    ` ELSE ${state('__state.open', `array_append(__state.pairs, named_struct('key', ${key}, 'value', ${values}[__at]))`)} END`;
  const start = `CAST(${state("array('')", 'array()')} AS STRUCT<open: ARRAY<STRING>, pairs: ARRAY<STRUCT<key: STRING, value: STRING>>>)`;
  const isComplete = `try_element_at(${values}, -1) = '' AND size(${values}) <= ${4 * MAX_COLUMNS}`;
  const end = steps.let(
    when(isComplete, `aggregate(sequence(0, size(${values}) - 1), ${start}, (__state, __at) -> ${next})`),
  );
  const fitsLimits = `size(${end}.pairs) <= ${MAX_COLUMNS} AND forall(${end}.pairs, __pair -> length(__pair.key) <= ${MAX_KEY_LENGTH})`;
  return steps.let(when(`size(${end}.open) = 1 AND ${fitsLimits}`, `${end}.pairs`));
}

/** A list of strings as one string, with commas between them. */
function joined(value: string): string {
  const [list, between] = ['(?s)\\A\\[ ?(".*") ?\\]\\z', '(?s)(\\G(?:\\A")?(?:\\\\.|(?!", ?").)*+)", ?"'].map(
    stringLiteral,
  );
  return when(
    `regexp_like(${value}, ${list})`,
    `regexp_replace(regexp_extract(${value}, ${list}, 1), ${between}, '$1, ')`,
    value,
  );
}

function usualFields(line: string, usual: FlatLayout, { keys }: KeyedSyntax, steps: Steps): Fields {
  const cells = flatCells(line, usual, steps);
  steps.doubts.add(`${cells} IS NULL`);
  const inferred = new Set(keys.flatMap(([, { column, as }]) => (as === 'inferred' ? column : [])));
  const fields = fieldsOf(usual).map((field, index) => {
    const raw = steps.let(unescaped(`${cells}[${index + 1}]`, field.escapes, steps));
    const target = { ...field, escapes: undefined, as: inferred.has(field.column) ? 'inferred' : field.as } as const;
    return { target, raw, isText: String(field.ends === 'quoted') };
  });
  return { fits: 'TRUE', fields };
}

const textArray = (texts: readonly string[]): string =>
  `CAST(array(${texts.map(stringLiteral).join(', ')}) AS ARRAY<STRING>)`;

function bestLateKey({ names, looks = '', replaces }: StandIn, lateKeys: string, allKeys: string): string {
  const fits = `regexp_replace(lower(__late.key), '[^a-z0-9]', '') = __name AND ${matches('__late.text', new RegExp(looks, 'i'))}`;
  return when(
    `size(${lateKeys}) > 0 AND NOT arrays_overlap(${allKeys}, ${textArray(replaces)})`,
    `get(flatten(transform(${textArray(names)}, __name -> filter(${lateKeys}, __late -> ${fits}))), 0)`,
  );
}

/** A stand-in shares the conversion of a field that has its target, because each conversion takes much SQL. */
function withStandIns(own: readonly FieldSql[], standIns: readonly FieldSql[], steps: Steps): FieldSql[] {
  const fields = [...own];
  for (const standIn of standIns) {
    const at = fields.findLastIndex(({ target }) => target.column === standIn.target.column);
    if (JSON.stringify(fields[at]?.target) !== JSON.stringify(standIn.target)) fields.push(standIn);
    else {
      const { target, raw, present = `${raw} IS NOT NULL`, isText } = fields[at];
      const stands = `${standIn.raw} IS NOT NULL`;
      fields[at] = {
        target,
        raw: steps.let(`coalesce(${standIn.raw}, ${raw})`),
        present: `${stands} OR ${present}`,
        isText: when(stands, standIn.isText!, isText),
      };
    }
  }
  return fields;
}

export function jsonFields(line: string, syntax: KeyedSyntax, steps: Steps): Fields {
  if (syntax.usual && steps.quick) return usualFields(line, syntax.usual, syntax, steps);
  const pairs = pairsOf(line, steps);
  const withLists = syntax.joinsLists
    ? steps.let(`transform(${pairs}, __pair -> named_struct('key', __pair.key, 'value', ${joined('__pair.value')}))`)
    : pairs;
  const known = textArray(syntax.keys.map(([key]) => key));
  const given = steps.let(`reverse(filter(${withLists}, __pair -> __pair.value <> 'null'))`);
  const [givenKeys, givenValues, allKeys] = [`${given}.key`, `${given}.value`, `${pairs}.key`].map((sql) =>
    steps.let(sql),
  );
  const valueOf = (key: string): string => `get(${givenValues}, int(array_position(${givenKeys}, ${key})) - 1)`;
  const values = steps.let(`transform(${known}, __key -> ${valueOf('__key')})`);
  const textOf = (value: string): string => when(isString(value), unescaped(inside(value), 'json', steps), value);
  const texts = steps.let(`transform(${values}, __value -> ${textOf('__value')})`);

  const dated = (raw: string, { as }: Target): string => {
    if (syntax.dateKey === undefined || as !== 'time') return raw;
    const date = when(matches(raw, /^\d\d?:/), textOf(steps.let(valueOf(stringLiteral(syntax.dateKey)))));
    return steps.let(`coalesce(${date} || ' ' || ${raw}, ${raw})`);
  };

  const own = syntax.keys.map(([key, target], index): FieldSql => {
    const raw = dated(steps.let(`${texts}[${index}]`), target);
    const present = `${raw} IS NOT NULL OR array_contains(${allKeys}, ${stringLiteral(key)})`;
    return { target: { ...target, escapes: undefined }, raw, present, isText: isString(`${values}[${index}]`) };
  });
  const value = "nullif(__pair.value, 'null')";
  const late = `named_struct('key', __pair.key, 'text', ${textOf(value)}, 'types', ${typeBit(value)}, 'is_text', ${isString(value)})`;
  const lateKeys = steps.let(
    `transform(filter(${withLists}, __pair -> NOT array_contains(${known}, __pair.key)), __pair -> ${late})`,
  );
  const standIns = (syntax.standIns ?? []).map((standIn): FieldSql => {
    const best = steps.let(bestLateKey(standIn, lateKeys, allKeys));
    return { target: standIn.target, raw: dated(steps.let(`${best}.text`), standIn.target), isText: `${best}.is_text` };
  });
  const missed = syntax.steady?.map(
    ([key, column]) =>
      [column, `size(${lateKeys}) > 0 AND NOT array_contains(${allKeys}, ${stringLiteral(key)})`] as const,
  );
  const hasRequired =
    syntax.required === undefined ? 'TRUE' : `array_contains(${allKeys}, ${stringLiteral(syntax.required)})`;
  return {
    fits: `${pairs} IS NOT NULL AND ${hasRequired}`,
    fields: withStandIns(own, standIns, steps),
    lateKeys,
    missed,
  };
}
