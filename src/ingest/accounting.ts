import { LognbError } from '../plan/errors.js';
import { damaged } from './failures.js';
import { isTimeName } from './formats/definitions/key-names.js';
import type { FormatSpec, LogColumn } from './formats/spec.js';
import type { LoadSummary, Watcher } from './options.js';
import type { Input } from './paths/resolve.js';
import type { Piece, Reject } from './pieces/piece.js';
import type { Probe } from './probe.js';

export interface LoadedFile extends Input {
  readonly probe: Probe;
  readonly pieces: readonly Piece[];
}

/** What a file holds, in the terms of a summary. */
export type Tally = Pick<Piece, 'lines' | 'rows' | 'rejects' | 'skipped' | 'span' | 'offsets'>;

const NAMES_SHOWN = 8;

export function listed(names: readonly string[]): string {
  const more = names.length - NAMES_SHOWN;
  return names.slice(0, NAMES_SHOWN).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

const total = (tallies: readonly Tally[], count: 'lines' | 'rows' | 'rejects' | 'skipped'): number =>
  tallies.reduce((sum, tally) => sum + tally[count], 0);

/** Each piece of a file with the number of lines before it. */
export function withOffsets(pieces: readonly Piece[]): { piece: Piece; linesBefore: number }[] {
  let lines = 0;
  return pieces.map((piece) => ({ piece, linesBefore: (lines += piece.lines) - piece.lines }));
}

/** A line that was held over from one piece to the next may come before the first reject of either. */
function firstReject({ pieces }: LoadedFile): Reject | undefined {
  const firsts = withOffsets(pieces).flatMap(({ piece: { firstReject: reject }, linesBefore }) =>
    reject ? { ...reject, line: linesBefore + reject.line } : [],
  );
  return firsts.sort((a, b) => a.line - b.line)[0];
}

const endings = {
  cut: 'the compressed data is cut short, so its last lines are missing',
  junk: 'something that is not compressed data follows its end, and was not read',
};

/** Throws if what was read cannot be trusted or, when strict, is not all of the file. */
export function checkReading(file: LoadedFile, strict: boolean): void {
  const { name, probe } = file;
  const ending = file.pieces.at(-1)?.ending ?? 'whole';
  if (probe.kind !== 'lines') return;
  if (ending === 'damaged') throw new LognbError(`${name}: ${damaged(probe.storage.compression)}`);
  const reject = firstReject(file);
  // Text has no `rejects` to keep such a line in.
  if (reject && !probe.spec && ending !== 'cut')
    throw new LognbError(`${name}:${reject.line}: ${reject.reason}; shorten or remove it`);
  if (!strict) return;
  const next = 'without --strict, such lines go to `rejects`';
  if (reject) throw new LognbError(`${name}:${reject.line}: ${reject.reason} (${next}): ${reject.text}`);
  if (ending !== 'whole') throw new LognbError(`${name}: ${endings[ending]}; leave out --strict to read the rest`);
}

/** Where no time was found, those with a time's name that were still empty in the lines that detection read. */
function lateTimes({ columns: sampled }: FormatSpec, pieces: readonly Piece[]): string[] {
  if (sampled.some(({ type }) => type === 'time')) return [];
  const filled = (columns: readonly LogColumn[]): string[] =>
    columns.flatMap(({ name, type }) => (type !== 'null' && isTimeName(name) ? name : []));
  const early = filled(sampled);
  return filled(pieces.flatMap(({ columns }) => columns)).filter((name) => !early.includes(name));
}

function sentencesAbout(file: LoadedFile): string[] {
  const { probe, pieces } = file;
  if (probe.kind !== 'lines') return [];
  const byColumn = new Map<string, string>();
  for (const [column, sentence] of pieces.flatMap(({ notices = [] }) => notices)) {
    if (!byColumn.has(column)) byColumn.set(column, sentence);
  }
  const [late] = probe.spec ? lateTimes(probe.spec, pieces) : [];
  if (late !== undefined) {
    const step = `if it is a time, read it with F.parseTime('${late}')`;
    byColumn.set('time', `its '${late}' has no value in the first lines, and so is kept as logged; ${step}`);
  }
  // Detection has already said those that were in its sample.
  const sentences = [...new Set([...probe.notices, ...byColumn.values()])];
  const ending = pieces.at(-1)?.ending;
  if (ending === 'cut' || ending === 'junk') sentences.push(`${endings[ending]}; the rows before that were kept`);
  if (pieces.some((piece) => piece.usedFallbackEncoding)) {
    sentences.push('bytes that are not UTF-8 were read as Windows-1252; give --encoding if they are something else');
  }
  const [rows, rejects] = [total(pieces, 'rows'), total(pieces, 'rejects')];
  if (rejects > rows) {
    const { line, reason, text } = firstReject(file)!;
    const [some, all] = [rejects, rows + rejects].map((count) => count.toLocaleString('en-US'));
    sentences.push(
      `WARNING: most lines (${some} of ${all}) could not be read as ${probe.spec?.name ?? 'text'}; ` +
        `give --format or --pattern, or look at \`rejects\`. Line ${line} (${reason}): ${text}`,
    );
  }
  return sentences;
}

/** What each watcher has been told, as a path and a sentence. */
const told = new WeakMap<Watcher, Set<string>>();

/**
 * Tells what the user should know about a load. What holds for many files is said once, and reading a log as text does
 * not repeat what opening it said.
 */
export function tellAbout(files: readonly LoadedFile[], watcher: Watcher): void {
  const said = told.get(watcher) ?? new Set();
  told.set(watcher, said);
  const namesBySentence = new Map<string, string[]>();
  for (const file of files) {
    const isText = file.probe.kind === 'lines' && !file.probe.spec;
    for (const sentence of sentencesAbout(file)) {
      if (isText && said.has(`${file.path}: ${sentence}`)) continue;
      said.add(`${file.path}: ${sentence}`);
      namesBySentence.set(sentence, [...(namesBySentence.get(sentence) ?? []), file.name]);
    }
  }
  for (const [sentence, names] of namesBySentence) watcher.notice(`${listed(names)}: ${sentence}`);
}

export function summaryOf(files: readonly LoadedFile[], tallies: readonly Tally[]): LoadSummary {
  const formats = files.flatMap(({ probe }) =>
    probe.kind === 'parquet' ? 'parquet' : probe.kind === 'lines' ? (probe.spec?.name ?? []) : [],
  );
  const spans = tallies.flatMap(({ span }) => (span ? [span] : []));
  return {
    files: files.map(({ name }) => name),
    formats: [...new Set(formats)],
    synthetic: files.some(({ origin }) => origin === 'sample'),
    lines: total(tallies, 'lines'),
    rows: total(tallies, 'rows'),
    rejects: total(tallies, 'rejects'),
    skipped: total(tallies, 'skipped'),
    span: spans.length ? spans.reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]) : undefined,
    offsets: [...new Set(tallies.flatMap(({ offsets }) => offsets))].sort((a, b) => a - b),
  };
}
