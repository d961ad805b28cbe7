import { codeTokens } from '../kernel/tokens.js';
import type { Notebook } from './file.js';
import { hasCode, type NotebookCell } from './format.js';

/** Names the SVG files of a run after their cells: `most-wanted.svg`, `most-wanted-2.svg`, or `cell-3.svg`. */
export class ChartNames {
  count = 0;
  readonly #codeCells: readonly NotebookCell[];
  readonly #taken: Set<string>;

  constructor({ cells }: Notebook) {
    this.#codeCells = cells.filter(hasCode);
    // What the notebook saves under a name of its own is not written over.
    const strings = cells.flatMap(({ body }) => codeTokens(body).filter(({ text }) => /\.svg['"`]$/i.test(text)));
    this.#taken = new Set(strings.map(({ text }) => text.slice(1, -1).replace(/^\.\//, '').toLowerCase()));
  }

  next(cell: NotebookCell): string {
    const words = cell.title.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu);
    const stem = words ? [...words.join('-')].slice(0, 60).join('') : `cell-${this.#codeCells.indexOf(cell) + 1}`;
    let name = `${stem}.svg`;
    for (let number = 2; this.#taken.has(name); number++) name = `${stem}-${number}.svg`;
    this.#taken.add(name);
    this.count++;
    return name;
  }
}
