import { UTC } from '../../../plan/zone.js';
import { iisDefaults, w3cTargets } from '../definitions/w3c.js';
import { joinQuery } from '../derived.js';
import { excerpt } from '../excerpt.js';
import { MAX_COLUMNS } from '../limits.js';
import { type Row, TOO_MANY_COLUMNS, type Writer } from '../row.js';
import type { Target, W3cSyntax } from '../spec.js';
import { splitCells, withoutEmptyEnd } from './cells.js';
import type { Reader } from './reader.js';

export const isDirective = (text: string): boolean => /^#[\w-]+:/.test(text);

/** The names in a `#Fields` line. */
export function declaredFields(text: string): string[] | undefined {
  return /^#Fields:/i.test(text)
    ? text
        .slice(8)
        .trim()
        .split(/\s+/, MAX_COLUMNS + 1)
    : undefined;
}

/** Whole milliseconds never have a fraction, so one shows that the values from there on are seconds. */
function timeTakenWriter(target: Target, { timeTaken }: W3cSyntax, row: Row): Writer {
  const [asSeconds, asMilliseconds] = (['s', 'ms'] as const).map((unit) => row.writer({ ...target, unit }));
  if (timeTaken === 's') return asSeconds;
  return (text) => {
    if (!row.state.inSeconds && /^\d*\.\d+$/.test(text)) {
      row.state.inSeconds = true;
      const notice = `its 'time-taken' is read as milliseconds, but as seconds from ${excerpt(text)} on; check 'duration'`;
      if (!row.notices.has('time-taken')) row.notices.set('time-taken', notice);
    }
    (row.state.inSeconds ? asSeconds : asMilliseconds)(text);
  };
}

const [HOUR, DAY] = [3600, 86_400];

function secondsOf(clock: string): number {
  const [hours, minutes, seconds = 0] = clock.split(':').map(Number);
  return hours * HOUR + minutes * 60 + seconds;
}

/** Moves a time that took its date from `#Date` on by the midnights since. Lines may be a little out of order. */
function passMidnights(clock: string, row: Row): void {
  const seconds = secondsOf(clock);
  if (Number.isNaN(seconds)) return;
  const { clock: latest = seconds } = row.state;
  const step = seconds - (latest % DAY);
  const days = Math.max(0, Math.floor(latest / DAY) + (step < -DAY / 2 ? 1 : step > DAY - HOUR ? -1 : 0));
  row.state.clock = days * DAY + seconds;
  (row.values[row.slot({ name: 'time', type: 'time' })] as number) += days * DAY * 1000;
  if (step < -HOUR && step >= -DAY / 2 && !row.notices.has('time')) {
    row.notices.set('time', `its lines have no date, and go back to ${excerpt(clock)}, which is read as the same day`);
  }
}

type CellsWriter = (cells: readonly string[], date: string) => void;

/** A function that writes the cells of a line with these fields. `date` stands in where they have none. */
function cellsWriter(fields: readonly string[], syntax: W3cSyntax, row: Row): CellsWriter {
  const targets = w3cTargets(fields, row.columns);
  const [dateAt, timeAt] = ['date', 'time'].map((name) => targets.findIndex(({ column }) => column === name));
  const writeTime = row.writer({ column: 'time', as: 'time' }, { ...row.times, zone: UTC });
  const writers = targets.map((target) => {
    if (target.unit === 'ms') return timeTakenWriter(target, syntax, row);
    const write = row.writer(target);
    if (target.escapes !== 'plus') return write;
    // A server that quotes its text keeps the spaces in it.
    const writeAsIs = row.writer({ ...target, escapes: undefined });
    return (text: string) => (text.includes(' ') ? writeAsIs(text) : write(text));
  });
  return (cells, date) => {
    if (row.columns.length + targets.filter(({ column }) => !row.has(column)).length > MAX_COLUMNS) {
      row.problem = TOO_MANY_COLUMNS;
    } else if (timeAt >= 0 || dateAt >= 0) writeTime(`${cells[dateAt] ?? date} ${cells[timeAt] ?? ''}`);
    if (row.problem !== undefined) return;
    if (timeAt >= 0 && dateAt < 0) passMidnights(cells[timeAt], row);
    row.offset ??= timeAt >= 0 ? 0 : undefined;
    for (let index = 0; index < writers.length; index++) writers[index](cells[index]);
    joinQuery(row);
  };
}

export function w3cReader(syntax: W3cSyntax, row: Row): Reader {
  const defaults: CellsWriter[] = [];
  const { state } = row;
  let write: CellsWriter | undefined;

  return {
    read(text) {
      if (text.startsWith('#')) {
        const declared = declaredFields(text);
        if (declared) [state.fields, state.inSeconds, write] = [declared, false, undefined];
        // Midnight may come between a directive of the day's last hour and the first line.
        const [, date, late] = /^#Date: *(\S+)(?: (23:\d\d))?/i.exec(text) ?? [];
        if (date) [state.date, state.clock] = [date, late ? secondsOf(late) : undefined];
        return false;
      }
      const { fields = [], date = '' } = state;
      const separator = text.includes('\t') ? '\t' : ' ';
      let cells: readonly string[] = splitCells(text, separator).cells;
      // IIS quotes nothing, so a quote that a client sent is only text.
      if (cells.length !== fields.length) cells = withoutEmptyEnd(text.split(separator, MAX_COLUMNS + 1));
      const usual = iisDefaults.fields.find(({ length }) => length === cells.length);
      if (cells.length === fields.length) (write ??= cellsWriter(fields, syntax, row))(cells, date);
      else if (usual && iisDefaults.shape.test(text))
        (defaults[usual.length] ??= cellsWriter(usual, { ...syntax, timeTaken: 'ms' }, row))(cells, date);
      else if (fields.length === 0) row.problem = 'no #Fields line above it names its fields';
      else if (cells.length < fields.length) row.problem = `the line ends before the field ${fields[cells.length]}`;
      else row.problem = `it has more fields than #Fields, which ends at ${fields.at(-1)}`;
      return true;
    },
  };
}
