import type { PageColumn, TablePage } from './table-page.js';
import { textWidth } from './text-width.js';

export const COLUMN_GAP = 2;
export const NULL_TEXT = 'null';

/** Text is not cut shorter than this to make room for another column. */
const READABLE_WIDTH = 15;
/** So few columns were chosen on purpose: their text is cut before any of them goes. */
const FEW_COLUMNS = 6;

const dull = ['ident', 'request', 'file', 'line'];
/** What a row of an access log can best do without, after the dull columns. */
const secondary = ['protocol', 'query', 'path', 'user', 'forwardedFor', 'upstreamDuration', 'referrer', 'agent'];
const essential = ['time', 'level', 'message', 'url', 'status'];

export interface FittedColumn {
  readonly column: PageColumn;
  readonly width: number;
}

function naturalWidth({ name, cells }: PageColumn): number {
  return cells.reduce((widest, cell) => Math.max(widest, textWidth(cell ?? NULL_TEXT)), Math.max(1, textWidth(name)));
}

/** A number or a time that is cut would read as another one. */
export const isCuttable = ({ type }: PageColumn): boolean => type === 'string' || type === 'list' || type === 'other';

/** The columns that fit in `room`, and how wide each may be. */
export function fitColumns(page: TablePage, room: number, widestCell = Infinity): FittedColumn[] {
  let kept = page.columns.map((column) => {
    const most = isCuttable(column) ? Math.min(naturalWidth(column), widestCell) : naturalWidth(column);
    return { column, most, width: isCuttable(column) ? Math.min(most, READABLE_WIDTH) : most };
  });
  const spare = (measure: 'most' | 'width'): number =>
    kept.reduce((left, entry) => left - entry[measure] - COLUMN_GAP, room + COLUMN_GAP);
  const dropWhile = (tooWide: () => boolean, columns: readonly PageColumn[]): void => {
    for (const column of columns) {
      if (kept.length > 1 && tooWide()) kept = kept.filter((entry) => entry.column !== column);
    }
  };
  const named = (names: string[]): PageColumn[] => names.flatMap((name) => page.columns.filter((c) => c.name === name));

  const allNull = page.columns.filter(({ cells }) => cells.length > 0 && cells.every((cell) => cell === null));
  const isLog = named(['url', 'path', 'request']).length === 3;
  const fromRight = page.columns.toReversed();
  dropWhile(
    () => spare(page.columns.length > FEW_COLUMNS ? 'most' : 'width') < 0,
    [...allNull, ...named(dull), ...named(isLog ? ['protocol', 'query', 'path'] : [])],
  );
  dropWhile(
    () => spare('width') < 0,
    [...named(isLog ? secondary : []), ...fromRight.filter(({ name }) => !essential.includes(name)), ...fromRight],
  );

  for (let left = spare('width'); left > 0; left--) {
    const cut = kept.filter(({ width, most }) => width < most);
    if (cut.length === 0) break;
    cut.reduce((narrowest, entry) => (entry.width <= narrowest.width ? entry : narrowest)).width++;
  }
  return kept.map(({ column, width }) => ({ column, width: isCuttable(column) ? Math.min(width, room) : width }));
}
