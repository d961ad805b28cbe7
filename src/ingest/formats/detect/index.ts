import { accessColumns, optionalAccessColumns } from '../../../plan/log-columns.js';
import type { ReadOptions } from '../../options.js';
import { ncsa, ncsaName } from '../definitions/ncsa.js';
import { wrappers } from '../definitions/wrappers.js';
import { excerpt } from '../excerpt.js';
import { fieldsOf } from '../layout/regex.js';
import { pathThrough } from '../layout/walk.js';
import { createParser, isBlank } from '../parser.js';
import type { FlatLayout, FormatSpec, LogColumn, Syntax, Target } from '../spec.js';
import { formOf } from '../time/forms.js';
import { targetColumns } from '../values/convert.js';
import { commonest, spread } from './candidate.js';
import { proposersFor } from './candidates.js';
import { droppedKeys, usualKeyedLayout } from './keyed.js';
import { type FileFacts, settleTimes } from './times.js';
import { bestTrial, type Trial } from './trial.js';

/** How many of a file's first lines detection wants. */
export const SAMPLE_LINES = 200;

export interface Sample extends FileFacts {
  /** The file's first lines, decoded and without their endings. Blank ones included. */
  readonly lines: readonly string[];
}

export type Detection =
  /** Each notice is a sentence to follow "FILE: ". */
  | { readonly spec: FormatSpec; readonly notices: readonly string[] }
  /** `reason` follows "FILE: ", and names the next step. */
  | { readonly spec?: undefined; readonly reason: string };

/** The literals and fields that most lines are made of. */
function commonestPath(syntax: Syntax, lines: readonly string[]): FlatLayout | undefined {
  const short = lines.filter((line) => !isBlank(line) && line.length < 100_000);
  if (syntax.kind === 'json' || syntax.kind === 'logfmt') return usualKeyedLayout(syntax, short);
  if (syntax.kind !== 'layout') return undefined;
  return commonest(
    spread(short, 20)
      .map((line) => pathThrough(syntax.layout, line))
      .filter(Boolean),
  );
}

function targetsOf(syntax: Syntax): readonly Target[] {
  if (syntax.kind === 'layout') return fieldsOf(syntax.layout);
  if (syntax.kind === 'delimited') return syntax.targets;
  if (syntax.kind === 'w3c' || syntax.kind === 'zeek') return [];
  return (syntax.kind === 'pattern' ? syntax.groups : syntax.keys).map(([, target]) => target);
}

/** The columns that a file has even if no line fills them. */
function declaredColumns({ access, syntax }: FormatSpec, told: boolean): LogColumn[] {
  const isFixed = syntax.kind === 'delimited' || syntax.kind === 'pattern' || (told && syntax.kind === 'layout');
  return [...(access ? accessColumns : []), ...(isFixed ? targetsOf(syntax).flatMap(targetColumns) : [])];
}

/** The common columns come first, in their usual order. */
function ordered({ access, syntax }: FormatSpec, columns: readonly LogColumn[]): LogColumn[] {
  const common = access ? [...accessColumns, ...optionalAccessColumns].map(({ name }) => name) : [];
  const first =
    access || syntax.kind === 'delimited' || syntax.kind === 'pattern' ? common : ['time', 'level', 'message'];
  const rank = ({ name }: LogColumn): number => (first.includes(name) ? first.indexOf(name) : first.length);
  return [...columns].sort((a, b) => rank(a) - rank(b));
}

const opensJsonDocument = (line = ''): boolean => /^(\[ ?(\{.*)?|\{)$/s.test(line.trim());

function unrecognised(lines: readonly string[]): Detection {
  const first = lines.find((line) => !isBlank(line));
  if (first === undefined) return { reason: 'it begins with nothing but blank lines; give --format or --pattern' };
  const step = opensJsonDocument(first)
    ? "JSON must have one object to a line, as `jq -c .` writes it (for an array, `jq -c '.[]'`); or else give --format or --pattern"
    : 'give --format or --pattern, or open it with readText';
  return { reason: `its format was not recognised (it begins ${excerpt(first, 60)}); ${step}` };
}

function complete(trial: Trial, sample: Sample, options: ReadOptions): Detection {
  const { syntax } = trial.spec;
  const path = commonestPath(syntax, trial.inside);
  const timeFormat = targetsOf(syntax).find(({ column }) => column === 'time')?.timeFormat;
  const { times, notices: timeNotices } = settleTimes(trial.times, trial.spec.times, sample, timeFormat);
  const usualColumns = fieldsOf(path ?? []).map(({ column }) => column);
  const isNcsa = trial.spec.name === ncsa.name;
  const spec: FormatSpec = {
    ...trial.spec,
    name: [isNcsa ? ncsaName(usualColumns) : trial.spec.name, ...trial.spec.wrappers.toReversed()].join(' in '),
    sequential:
      ['w3c', 'zeek', 'delimited'].includes(syntax.kind) ||
      'continuation' in syntax ||
      times.year !== undefined ||
      trial.spec.wrappers.some((name) => wrappers[name].isPartial),
    times,
    columns: declaredColumns(trial.spec, /^log_?format$/i.test(trial.spec.name)),
  };

  const reasons: string[] = [];
  const extras: string[] = [];
  const crowdedUsers: string[] = [];
  let [rows, statuses] = [0, 0];
  const slotOf = (name: string): number => parser.columns.findIndex((column) => column.name === name);
  const parser = createParser(spec, {
    row(values) {
      rows++;
      if (values[slotOf('status')] != null) statuses++;
      const user = String(values[slotOf('user')]);
      if (isNcsa && /(^| )-( |$)/.test(user)) crowdedUsers.push(user);
      if (isNcsa && values[slotOf('extra')]) extras.push(values[slotOf('extra')] as string);
    },
    reject: (line, reason) => reasons.push(`on line ${line + 1}, ${reason}`),
    skip() {},
  });
  sample.lines.forEach(parser.line);
  // The sample's end may cut the record in hand, so that has a say only if there is no other.
  if (parser.columns.length === 0) parser.end();

  // Rows whose times all need an option are of no use yet, and a guess between day and month could go unnoticed.
  const needsOption = reasons.find((reason) => (rows === 0 ? /give --t/ : /could be day first/).test(reason));
  if (needsOption !== undefined) return { reason: needsOption };
  const notices = [...(trial.candidate.notices ?? []), ...timeNotices, ...(parser.notices?.values() ?? [])];
  if (spec.wrappers.length > 0) notices.push(...droppedKeys(wrappers[spec.wrappers[0]], sample.lines));
  if (extras.length * 2 > rows) {
    notices.push(
      `its lines end in fields of unknown meaning (${excerpt(extras[0])}), kept as text in 'extra'; ` +
        "give the server's LogFormat or log_format as --format to name them",
    );
  }
  if (crowdedUsers.length * 2 > rows) {
    notices.push(
      `WARNING: it has more fields before the time than the common format, so 'user' is ${excerpt(crowdedUsers[0])} ` +
        "and 'host' may be wrong; give the server's LogFormat or log_format as --format",
    );
  }
  if (options.format !== undefined && rows > 0 && statuses === 0 && usualColumns.includes('status')) {
    notices.push('none of its first lines has a status where --format puts it; check the format');
  }
  // A path with shaped fields would be no quicker, and its catch-all could swallow what the full layout tells apart.
  const usual = path && fieldsOf(path).every(({ ends }) => ends !== 'shape') ? path : undefined;
  const quick = syntax.kind === 'layout' || usual ? { usual } : {};
  return { spec: { ...spec, syntax: { ...syntax, ...quick }, columns: ordered(spec, parser.columns) }, notices };
}

/** Throws a UsageError for options that no file could satisfy. */
export function detectFormat(sample: Sample, options: ReadOptions = {}): Detection {
  if (options.timeFormat !== undefined) formOf(options.timeFormat);
  const told = options.format !== undefined || options.pattern !== undefined;
  const times = { zone: options.zone, format: options.timeFormat };
  const trial = bestTrial({ lines: sample.lines, times, proposers: proposersFor(options), told });
  const first = sample.lines.find((line) => !isBlank(line));
  const hasLines = first !== undefined && !opensJsonDocument(first);
  if (trial && (told || hasLines)) return complete(trial, sample, options);
  // A table of one column, or with few regular rows, shows what it is only by its name.
  const isTable = !told && /\.[ct]sv(\.\w{2,3})?$/i.test(sample.name ?? '') && /^"?\p{L}/u.test(first ?? '');
  const table = isTable ? detectFormat(sample, { ...options, format: 'csv' }) : unrecognised(sample.lines);
  if (!table.spec || table.spec.syntax.kind !== 'delimited') return table;
  const header = excerpt(table.spec.syntax.header.join(table.spec.syntax.separator));
  return {
    ...table,
    notices: [`going by its name, it is read as a table with the header ${header}`, ...table.notices],
  };
}
