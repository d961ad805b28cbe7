import { screenOf } from '../../kernel/screen.js';
import { safeText } from '../../render/safe-text.js';
import { bold, dim, type Screen } from '../../render/terminal/screen.js';
import { padEnd, shorten, textWidth } from '../../render/text-width.js';
import { characters, type Draft } from './draft.js';
import { colorsOf } from './highlight.js';

const MENU_ROWS = 8;

export interface Scene {
  readonly prompt: string;
  readonly draft: Draft;
  /** A line above the prompt. */
  readonly status?: string;
  /** Completions, below it. */
  readonly menu?: { readonly choices: readonly string[]; readonly selected: number };
}

interface Layout {
  readonly rows: string[];
  readonly cursor: { readonly row: number; readonly column: number };
}

/** Rows are broken here, short of the edge, because terminals differ in what they do at it. */
function layOut({ prompt, draft: { text, cursor } }: Scene, screen: Screen): Layout {
  const colors = screen.color ? colorsOf(text) : [];
  const label = shorten(safeText(prompt), screen.width - 4, '...');
  const margin = Math.min(textWidth(label), 8);
  const rows: string[] = [];
  let [row, column, color, index] = [bold(label, screen), textWidth(label), 0, 0];
  let place = { row: 0, column };
  const paint = (next: number): void => {
    if (next !== color) row += `\x1b[${(color = next) || 39}m`;
  };
  const breakRow = (lead: string): void => {
    paint(0);
    rows.push(row);
    [row, column] = [dim(lead.padStart(margin), screen), Math.max(margin, lead.length)];
  };

  for (const character of characters(text)) {
    const shown = character === '\t' ? '  ' : safeText(character);
    const width = textWidth(shown);
    if (character === '\n') breakRow('... ');
    else {
      if (column + width >= screen.width) breakRow('');
      paint(colors[index] ?? 0);
      row += shown;
      column += width;
    }
    if ((index += character.length) <= cursor) place = { row: rows.length, column };
  }
  breakRow('');
  return { rows, cursor: place };
}

function menuRows({ choices, selected }: NonNullable<Scene['menu']>, screen: Screen): string[] {
  const names = choices.map((choice) => shorten(safeText(choice), screen.width - 3, '...'));
  const width = names.reduce((widest, name) => Math.max(widest, textWidth(name)), 0) + 2;
  const across = Math.max(1, Math.floor((screen.width - 1) / width));
  const page = across * MENU_ROWS;
  const first = Math.floor(Math.max(0, selected) / page) * page;
  const rows: string[] = [];
  names.slice(first, first + page).forEach((name, index) => {
    const shown = first + index === selected && screen.color ? `\x1b[7m${name}\x1b[27m` : name;
    if (index % across === 0) rows.push('');
    rows[rows.length - 1] += padEnd(shown, width);
  });
  const more = names.length - first - page;
  return more > 0 ? [...rows, dim(`and ${more} more`, screen)] : rows;
}

/** Draws the line being edited at the bottom of a terminal, over its last drawing. */
export class View {
  #drawn?: Layout;

  constructor(readonly stream: NodeJS.WriteStream) {}

  draw(scene: Scene): void {
    const screen = screenOf(this.stream);
    const input = layOut(scene, screen);
    const above = scene.status ? [scene.status] : [];
    const all = [...above, ...input.rows, ...(scene.menu ? menuRows(scene.menu, screen) : [])];
    // The cursor cannot go back to a row that has scrolled off, so a tall input shows only the part around it.
    const height = Math.max(1, (this.stream.rows || 24) - 1);
    const first = Math.max(0, above.length + input.cursor.row - height + 1);
    const rows = all.slice(first, first + height);
    const cursor = { row: above.length + input.cursor.row - first, column: input.cursor.column };
    const back = `${up(rows.length - 1 - cursor.row)}\x1b[${cursor.column + 1}G`;
    this.stream.write(this.#erasure() + rows.join('\r\n') + back);
    this.#drawn = { rows, cursor };
  }

  /** Draws the whole input for the last time, and moves below it. */
  leave(scene: Scene): void {
    this.stream.write(`${this.#erasure()}${layOut(scene, screenOf(this.stream)).rows.join('\r\n')}\r\n`);
  }

  erase(): void {
    this.stream.write(this.#erasure());
  }

  #erasure(): string {
    if (!this.#drawn) return '';
    const { rows, cursor } = this.#drawn;
    this.#drawn = undefined;
    // A terminal that has become narrower has folded the rows.
    const { width } = screenOf(this.stream);
    const folded = rows.slice(0, cursor.row).reduce((sum, row) => sum + (Math.ceil(textWidth(row) / width) || 1), 0);
    return `${up(folded + Math.floor(cursor.column / width))}\r\x1b[J`;
  }
}

const up = (rows: number): string => (rows > 0 ? `\x1b[${rows}A` : '');
