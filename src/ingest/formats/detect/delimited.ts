import { excerpt } from '../excerpt.js';
import { MAX_COLUMNS } from '../limits.js';
import { isBlank } from '../parser.js';
import { splitCells, withoutEmptyEnd } from '../readers/cells.js';
import { declaredFields, isDirective } from '../readers/w3c.js';
import type { Candidate, Evidence } from './candidate.js';
import { chooseHeader, isKnownName, isName, standsOut } from './header.js';
import { joinDates, KeyChooser, mapKeys } from './keys.js';
import { zoneKeyOf } from './zone.js';

const MOST_TITLES = 20;
const SEPARATORS = [',', '\t', ';', '|'];

interface Table {
  readonly separator: string;
  readonly header: readonly string[];
  readonly rows: readonly string[][];
  /** The header's place among the lines. */
  readonly at: number;
  /** The place of another line that could be the header. */
  readonly rival?: number;
  /** Whether most rows are as wide as the header, and spaced as it is. */
  readonly isRegular: boolean;
  /** The places of the rows that lack the separator. */
  readonly unsplit: readonly number[];
  /** How many separators are in rows as wide as the header. */
  readonly score: number;
}

/** The header is the first line of names. Titles above it are narrower than the table, unless `chooseHeader` knows better. */
function tableBy(separator: string, lines: readonly string[], told: boolean): Table | undefined {
  const split = lines.map((line, at) => ({ ...splitCells(line, separator), at }));
  const filled = split.map(({ cells }) => cells.filter(Boolean).length);
  const rowsUnder = (headerAt: number): typeof split => {
    // Lines inside a quoted cell are no rows.
    let inside = false;
    const hasDirectives = declaredFields(lines[headerAt]) !== undefined;
    return split.slice(headerAt + 1).filter(({ at, open }) => {
      const wasInside = inside;
      inside = inside ? splitCells(`"${lines[at]}`, separator).open : open;
      return !wasInside && filled[at] > 0 && !(hasDirectives && isDirective(lines[at]));
    });
  };
  const isSpaced = (at: number): boolean => lines[at].includes(`${separator} `);
  const top = split.slice(0, MOST_TITLES).map(({ cells }) => cells);
  const { at: surest, rival } = chooseHeader(top, (at) => rowsUnder(at).map(({ cells }) => cells));
  const tables = top.flatMap((cells, at): Table[] => {
    const header = withoutEmptyEnd(cells);
    const isFirst = surest === undefined ? filled.slice(0, at).every((width) => width < filled[at]) : at === surest;
    if (header.length > MAX_COLUMNS - 30 || !isFirst) return [];
    const names = header.filter(isName).length;
    if (told ? filled[at] === 0 : names < 2 || names < filled[at] * 0.8 || filled[at] * 2 <= header.length) return [];
    const rows = rowsUnder(at);
    const even = rows.filter(
      (row) => row.open || (row.cells.length >= header.length && withoutEmptyEnd(row.cells).length <= header.length),
    );
    // Prose has commas too, each with a space after it.
    const isProse = isSpaced(at) && !rows.some((row) => row.cells.some((cell) => /^\d/.test(cell)));
    if (!told && !header.some(isKnownName) && (isProse || even.length * 2 <= rows.length)) return [];
    const alike = even.filter((row) => !isSpaced(at) || isSpaced(row.at));
    return [
      {
        separator,
        header,
        rows: rows.map((row) => row.cells),
        at,
        rival,
        isRegular: header.length > 1 && alike.length * 2 > rows.length,
        unsplit: rows.filter((row) => row.cells.length === 1 && !row.open).map((row) => row.at),
        score: (even.length + 1) * (header.length - 1),
      },
    ];
  });
  return tables.sort((a, b) => b.score - a.score)[0];
}

/** A list in one column makes a wider table by its own separator, but only with a row of the true table for a header. */
function bestTable(lines: readonly string[], told: boolean, separators: readonly string[]): Table | undefined {
  const tables = separators.flatMap((separator) => tableBy(separator, lines, told) ?? []);
  return tables
    .filter(({ at }) => !tables.some((other) => other.isRegular && other.at < at && !other.unsplit.includes(at)))
    .sort((a, b) => b.score - a.score || a.unsplit.length - b.unsplit.length)[0];
}

/** Whether any key=value pairs in the lines are in the cells of a table. */
export function arePairsInCells({ lines }: Evidence): boolean {
  const filled = lines.filter((line) => !isBlank(line));
  const firstPair = filled.findIndex((line) => line.includes('='));
  if (firstPair <= 0) return false;
  // No key has a separator in it, so these are rows, however irregular.
  if (filled.filter((line) => /^[^\s=,;|]*[,;|][^\s=]*=/.test(line)).length * 2 > filled.length) return true;
  const table = bestTable(filled, false, SEPARATORS);
  return table !== undefined && table.isRegular && table.at < firstPair;
}

function doubtfulHeader({ header, rows, at, rival }: Table, lines: readonly string[]): string[] {
  const other = rival ?? (at > 0 && !standsOut(header, rows) ? at - 1 : at);
  if (other === at) return [];
  const [taken, doubted] = [at, other].map((place) => excerpt(lines[place]));
  const step =
    other < at
      ? 'title; if that is the header, check the line below it'
      : 'row; if that is the header, remove the lines above it';
  return [`${taken} is read as its header, and ${doubted} as a ${step}`];
}

/** Where a comma is the decimal mark, 1.200 is twelve hundred. Beside whole numbers, a zero at its end gives it away. */
function groupedThousands(key: string, values: readonly string[], separator: string): string[] {
  const dotted = values.filter((value) => !/^-?\d{1,3}$/.test(value));
  if (dotted.length === 0 || !dotted.every((value) => /^-?[1-9]\d{0,2}\.\d{3}$/.test(value))) return [];
  const isDoubtful =
    separator === ';' || (dotted.length < values.length && dotted.some((value) => value.endsWith('0')));
  return isDoubtful
    ? [`the point in its '${key}' ('${dotted[0]}') is read as a decimal point, not as grouping thousands`]
    : [];
}

/** CSV and its kin. `told`: the user said so, so the header need not look like one. */
export function delimitedCandidate(evidence: Evidence, told = false, separators = SEPARATORS): Candidate | undefined {
  const lines = evidence.lines.filter((line) => !isBlank(line));
  const table = bestTable(lines, told, separators);
  if (!table) return undefined;
  const { separator, header, rows } = table;

  const keys: string[] = [];
  for (const [index, cell] of header.entries()) {
    let key = cell.replace(/^#(Fields: *| ?(?=\p{L}))/iu, '') || `column${index + 1}`;
    while (keys.includes(key)) key += '_';
    keys.push(key);
  }
  const { records, dateKey, timeKey } = joinDates(
    (rows.length > 0 ? rows : [[]]).map((cells) => new Map(keys.map((key, at) => [key, cells[at] ?? '']))),
  );

  const { access, keys: mapped, derived, notices } = mapKeys(records, evidence);
  const targets = mapped.map(([, target]) => target);
  const joinsDate = mapped.some(([key, { as }]) => key === timeKey && as === 'time');
  const [timeIn = ''] = mapped.find(([, { as }]) => as === 'time') ?? [];
  const zone = zoneKeyOf(records, timeIn, evidence.times);
  const chooser = new KeyChooser(records);
  const doubts = mapped.flatMap(([key, { as }]) =>
    as === 'inferred' || as === 'duration' ? groupedThousands(key, chooser.valuesOf(key), separator) : [],
  );
  const syntax = {
    kind: 'delimited',
    separator,
    header,
    targets,
    ...(joinsDate && { dateAt: keys.indexOf(dateKey!) }),
    ...(zone.zoneKey !== undefined && { zoneAt: keys.indexOf(zone.zoneKey) }),
  } as const;
  return {
    name: separator === '\t' ? 'tsv' : 'csv',
    access,
    syntax,
    derived,
    notices: [...doubtfulHeader(table, lines), ...notices, ...zone.notices, ...doubts],
    loose: true,
  };
}
