// Tells a table's header from the titles above it and the rows below.
import { messageNames, requestNames, statusNames, timeNames, urlNames } from '../definitions/key-names.js';
import { plainName } from '../names.js';
import { declaredFields } from '../readers/w3c.js';
import { timeParts } from '../time/reader.js';

type Line = readonly string[];

export interface HeaderChoice {
  /** The header's place. Without it, the first line of its width is the header. */
  readonly at?: number;
  /** The place of another line that could be the header. */
  readonly rival?: number;
}

const logNames = [timeNames, statusNames, requestNames, urlNames, ...messageNames];
const EVERYDAY_NAMES = /^(name|key|value|id|count|total|n|amount|size|bytes|duration|port|host|user|result)$/;
const NO_VALUE = /^(-?|n\/?a|nan|null|nil|none|unknown)$/i;

export const isName = (cell: string): boolean =>
  /^[\p{L}_@#$%(][^="{}[\]]{0,63}$/u.test(cell) &&
  !/[.!?]$/.test(cell) &&
  cell.split(' ').length <= 5 &&
  !timeParts(cell);

export const isKnownName = (cell: string): boolean =>
  [timeNames, statusNames].some(({ names }) => names.includes(plainName(cell)));

const isUsualName = (cell = ''): boolean =>
  EVERYDAY_NAMES.test(plainName(cell)) || logNames.some(({ names }) => names.includes(plainName(cell)));

const namesLogColumns = (line: Line): boolean =>
  line.filter(Boolean).every(isName) &&
  logNames.filter(({ names }) => line.some((cell) => names.includes(plainName(cell)))).length >= 2;

const widthOf = (line: Line): number => line.filter(Boolean).length;
const isAllNames = (line: Line): boolean => widthOf(line) > 1 && line.filter(Boolean).every(isName);
const readsAsTitle = (line: Line): boolean =>
  !isAllNames(line) || line.some((cell) => / |^(report|export|summary|generated)/i.test(cell));
const isMeasure = (cell: string): boolean => /^[-+]?\d[\d.,]*%?$/.test(cell) || timeParts(cell) !== undefined;

/** The places where a line has a name, and the rows have only numbers or times. */
function measuresUnder(line: Line, rows: readonly Line[]): number[] {
  return line.flatMap((name, at) => {
    const values = rows.map((row) => row[at] ?? '').filter((value) => !NO_VALUE.test(value));
    return !NO_VALUE.test(name) && values.length > 0 && values.every(isMeasure) ? at : [];
  });
}

/** Whether anything but its place shows that a line is no row. */
export const standsOut = (header: Line, rows: readonly Line[]): boolean =>
  declaredFields(header[0]) !== undefined || header.some(isUsualName) || measuresUnder(header, rows).length > 0;

/** Finds the header among a table's first lines where a title may be as wide as it is. */
export function chooseHeader(lines: readonly Line[], rowsUnder: (at: number) => readonly Line[]): HeaderChoice {
  const declared = lines.findIndex((line) => declaredFields(line[0]) && line.length > 1);
  const surest = declared >= 0 ? declared : lines.findIndex(namesLogColumns);
  if (surest >= 0) return { at: surest };

  const later = lines.findIndex((line, at) => isAllNames(line) && measuresUnder(line, rowsUnder(at)).length > 0);
  if (later < 0) {
    const [first = [], second = []] = lines;
    const mayBeHeader = isAllNames(second) && widthOf(second) === widthOf(first) && second.some(isUsualName);
    return mayBeHeader && !first.some(isUsualName) ? { rival: 1 } : {};
  }
  const first = lines.findIndex((line) => widthOf(line) >= widthOf(lines[later]));
  if (widthOf(lines[first]) > widthOf(lines[later]) || lines[first].join() === lines[later].join()) return {};

  // Either the first is a title, or the later one is a row with words where the others have numbers.
  const measures = measuresUnder(lines[later], rowsUnder(later));
  const [firstIsUsual, laterIsUsual] = [first, later].map((at) => measures.some((n) => isUsualName(lines[at][n])));
  const isNext = later === first + 1;
  if (firstIsUsual) return laterIsUsual ? { rival: later } : {};
  if (isNext && laterIsUsual) return { at: later };
  if (laterIsUsual || (isNext && readsAsTitle(lines[first]))) return { at: later, rival: first };
  return isAllNames(lines[first + 1]) ? { rival: first + 1 } : {};
}
