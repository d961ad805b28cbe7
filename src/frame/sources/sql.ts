import { compileRawSql } from '../../engine/compile/index.js';
import { refuseNamesAlike, wordsOf } from '../../engine/compile/user-sql.js';
import { LognbError } from '../../plan/errors.js';
import { inputsOf, jointLineage, plansIn, type Plan, type RawSql, type SqlPart } from '../../plan/query.js';
import { typeOfValue, type Value } from '../../plan/schema.js';
import { Frame } from '../frame.js';
import type { Session } from '../session.js';
import { wrongArgument } from '../wrong-argument.js';

/** A frame from the user's own SQL. Values are bound, and frames become tables. */
export function sqlFrame<Row>(
  session: Session,
  text: TemplateStringsArray | string,
  values: readonly unknown[],
): Frame<Row> {
  // Raw, so that a backslash in a regular expression means in SQL what it shows.
  const pieces = typeof text === 'string' ? [text] : text?.raw?.map((piece) => piece.replaceAll('\\`', '`'));
  if (!pieces || pieces.length !== values.length + 1)
    throw wrongArgument('sql', 'a template, as in sql`select 1`', text);
  const words = wordsOf(pieces.join('\0'));
  if (words.split('\0').length !== pieces.length) {
    throw new LognbError(
      "a ${value} inside quotes or a comment would not be bound; write '%' || ${value} || '%' or the like",
    );
  }
  const fills = values.map((value, index) => fillFor(session, value, /\bin\s*\(\s*$/i.test(pieces[index])));
  const named = (['logs', 'rejects'] as const).filter((name) =>
    new RegExp(`\\b${name}\\b|["\`]${name}["\`]`, 'i').test(pieces.join(' ')),
  );
  const frames = session.summary ? named.map((name) => [name, session[name]] as const) : [];

  return new Frame(session, async () => {
    const filled = await Promise.all(fills.map((fill) => fill()));
    const parts = pieces.flatMap((piece, index) => [piece, ...(filled[index] ?? [])]);
    const tables = Object.fromEntries(
      await Promise.all(frames.map(async ([name, frame]) => [name, await frame.plan()] as const)),
    );
    const plan: Plan = { kind: 'sql', parts, tables, schema: [], lineage: jointLineage(plansIn({ parts, tables })) };
    for (const { schema } of inputsOf(plan)) refuseNamesAlike(pieces.join(' '), schema);
    return described(session, plan, words);
  });
}

/** `isInList`: the brackets that an array needs are written already. */
function fillFor(session: Session, value: unknown, isInList: boolean): () => Promise<SqlPart[]> {
  if (value instanceof Frame) {
    if (value.session !== session)
      throw new LognbError('sql cannot read frames of different engines; read them with the same one');
    return async () => [{ plan: await value.plan() }];
  }
  const items: unknown[] = Array.isArray(value) ? [...value] : [value];
  if (items.some((item) => item === undefined || typeOfValue(item) === 'other')) {
    throw wrongArgument('sql', 'frames, texts, numbers, booleans, dates, null and arrays of them', value);
  }
  const bound = items.flatMap((item, index): SqlPart[] => [index > 0 ? ', ' : '', { value: item as Value }]);
  if (!Array.isArray(value)) return async () => bound;
  const list = items.length > 0 ? bound : ['SELECT NULL WHERE FALSE'];
  return async () => (isInList ? list : ['(', ...list, ')']);
}

/** A column that has the name and type of one that went in is taken to mean the same, unless it may be in other units. */
async function described(session: Session, plan: Plan, words: string): Promise<Plan> {
  const { runner, watcher } = session;
  const zone = runner.zoneOf(plan);
  const engine = await session.engine();
  const settled = await runner.settle(plan, zone);
  const columns = await engine.describe(compileRawSql(settled as RawSql, engine.dialect, zone), watcher);
  const known = inputsOf(plan).flatMap(({ schema }) => schema);
  const scales = /[*/]\s*[\d\0]|\d\s*\*/.test(words);
  const isRescaled = (name: string): boolean =>
    scales && [...words.matchAll(/(?<=(?:\bas|[\d)\0])\s+)\w+/gi)].some(([alias]) => alias === name);
  const schema = columns.map((column) => {
    const same = known.find(({ name, type }) => name === column.name && type === column.type);
    return { ...column, label: same?.label, unit: isRescaled(column.name) ? undefined : same?.unit };
  });
  return { ...plan, schema };
}
