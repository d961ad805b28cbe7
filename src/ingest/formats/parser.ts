import { REPEATS, wrappers } from './definitions/wrappers.js';
import { deriver } from './derived.js';
import { readerFor } from './readers/index.js';
import { assembling } from './records.js';
import { Row } from './row.js';
import type { FormatSpec, Parser, Sink, WrapperName } from './spec.js';
import type { ParserState } from './state.js';
import { type Entry, noSplitLines, type Stage, unwrapping } from './unwrap.js';

const FOLDED = `WARNING: syslog folded equal lines into one ("message repeated N times"), so counts are too low; such a row has N in '${REPEATS}'`;

export const isBlank = (text: string): boolean => text.trim() === '';

export const wrapperColumns = (names: readonly WrapperName[]): string[] =>
  names.flatMap((name) => Object.values(wrappers[name].keeps));

/** It goes on from `state`, and keeps that up to date. */
export function createParser(spec: FormatSpec, sink: Sink, state?: ParserState): Parser {
  return parserInto(new Row(spec.columns, spec.times, state), spec, sink);
}

export function parserInto(row: Row, spec: FormatSpec, sink: Sink): Parser {
  const reader = readerFor(spec.syntax, row);
  const derivers = spec.derived.map((derived) => deriver(derived, row));
  // A wrapper's time has no place among values that are kept as logged.
  const isTimeTaken =
    'keys' in spec.syntax && spec.syntax.keys.some(([, { column, as }]) => column === 'time' && as !== 'time');
  const writeTime = isTimeTaken ? () => {} : row.writer({ column: 'time', as: 'time' });
  const contextWriters = wrapperColumns(spec.wrappers).map((column) => ({
    column,
    write: row.writer({ column, as: column === REPEATS ? 'integer' : 'text' }),
  }));

  function read(text: string, line: number, original = text, context?: Entry['context']): void {
    if (isBlank(text) || !reader.read(text)) return sink.skip();
    if (context?.time !== undefined && row.problem === undefined && row.get('time') === null) writeTime(context.time);
    if (row.problem !== undefined) return sink.reject(line, row.problem, original);
    if (context) for (const { column, write } of contextWriters) if (column in context) write(context[column]);
    if (context?.[REPEATS] !== undefined) row.notices.set(REPEATS, FOLDED);
    for (const derive of derivers) derive();
    sink.row(row.values, line, row.offset);
  }

  const { columns, notices, state } = row;
  // Only now, or the reader would take the names of columns that came late for clashes.
  for (const column of state.columns) row.slot(column);
  state.columns = columns;
  if (spec.wrappers.length === 0 && !reader.spanning)
    return { columns, notices, line: (text, line) => read(text, line), end() {} };

  const reading: Stage = { push: ({ text, line, original, context }) => read(text, line, original, context), end() {} };
  const first = spec.wrappers.reduceRight(
    (next, name) => unwrapping(name, next, sink, (state.split[name] ??= noSplitLines())),
    reader.spanning ? assembling(reader.spanning, reading, sink, state.record) : reading,
  );
  return { columns, notices, line: (text, line) => first.push({ text, line, original: text }), end: first.end };
}
