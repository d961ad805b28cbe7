import { requestNames, statusNames, timeNames, urlNames, messageNames } from '../definitions/key-names.js';
import { MAX_COLUMNS } from '../limits.js';
import { plainName } from '../names.js';
import { isBlank } from '../parser.js';
import { splitCells, withoutEmptyEnd } from '../readers/cells.js';
import { timeParts } from '../time/reader.js';
import type { Candidate, Evidence } from './candidate.js';
import { joinDates, KeyChooser, mapKeys } from './keys.js';
import { zoneKeyOf } from './zone.js';

const MOST_TITLES = 20;

interface Table {
  readonly separator: string;
  readonly header: readonly string[];
  readonly rows: readonly string[][];
  /** How many separators are in rows as wide as the header. */
  readonly score: number;
}

const isName = (cell: string): boolean =>
  /^[\p{L}_@#$%(][^="{}[\]]{0,63}$/u.test(cell) &&
  !/[.!?]$/.test(cell) &&
  cell.split(' ').length <= 5 &&
  !timeParts(cell);

const isKnownName = (cell: string): boolean =>
  [timeNames, statusNames].some(({ names }) => names.includes(plainName(cell)));

const namesColumns = (cells: readonly string[]): boolean =>
  [timeNames, statusNames, requestNames, urlNames, ...messageNames].filter(({ names }) =>
    cells.some((cell) => names.includes(plainName(cell))),
  ).length >= 2;

/** The header is the first line of names. Titles above it are narrower than the table, or name no usual columns. */
function tableBy(separator: string, lines: readonly string[], told: boolean): Table | undefined {
  const split = lines.map((line) => splitCells(line, separator));
  const filled = split.map(({ cells }) => cells.filter(Boolean).length);
  const surest = split
    .slice(0, MOST_TITLES)
    .findIndex(({ cells }) => cells.filter(Boolean).every(isName) && namesColumns(cells));
  const tables = split.slice(0, MOST_TITLES).flatMap(({ cells }, at): Table[] => {
    const header = withoutEmptyEnd(cells);
    const names = header.filter(isName).length;
    const isFirst = surest >= 0 ? at === surest : filled.slice(0, at).every((width) => width < filled[at]);
    if (header.length > MAX_COLUMNS - 30 || !isFirst) return [];
    if (told ? filled[at] === 0 : names < 2 || names < filled[at] * 0.8 || filled[at] * 2 <= header.length) return [];
    // Lines inside a quoted cell are no rows.
    let inside = false;
    const rows = lines.slice(at + 1).flatMap((line, index) => {
      const [wasInside, whole] = [inside, split[at + 1 + index]];
      inside = (inside ? splitCells(`"${line}`, separator) : whole).open;
      return wasInside || filled[at + 1 + index] === 0 ? [] : [whole];
    });
    const even = rows.filter(
      (row) => row.open || (row.cells.length >= header.length && withoutEmptyEnd(row.cells).length <= header.length),
    );
    // Prose has commas too, each with a space after it.
    const isProse =
      lines[at].includes(`${separator} `) && !rows.some((row) => row.cells.some((cell) => /^\d/.test(cell)));
    if (!told && !header.some(isKnownName) && (isProse || even.length * 2 <= rows.length)) return [];
    return [{ separator, header, rows: rows.map((row) => row.cells), score: (even.length + 1) * (header.length - 1) }];
  });
  return tables.sort((a, b) => b.score - a.score)[0];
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
export function delimitedCandidate(evidence: Evidence, told = false): Candidate | undefined {
  const lines = evidence.lines.filter((line) => !isBlank(line));
  const tables = [',', '\t', ';', '|'].flatMap((separator) => tableBy(separator, lines, told) ?? []);
  const [table] = tables.sort((a, b) => b.score - a.score);
  if (!table) return undefined;
  const { separator, header, rows } = table;

  const keys: string[] = [];
  for (const [index, cell] of header.entries()) {
    let key = cell.replace(/^# ?(?=\p{L})/u, '') || `column${index + 1}`;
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
    notices: [...notices, ...zone.notices, ...doubts],
    loose: true,
  };
}
