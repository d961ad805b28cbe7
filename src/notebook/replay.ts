import type { Failure } from '../kernel/failure.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Printer } from '../kernel/printer.js';
import { screenOf } from '../kernel/screen.js';
import { InterruptedError } from '../plan/errors.js';
import { escapeMarkdown, safeLines, safeText } from '../render/safe-text.js';
import { bold, dim, ruleOn } from '../render/terminal/screen.js';
import { textWidth } from '../render/text-width.js';
import { runnable, type Notebook } from './file.js';
import { hasCode, proseOf, type NotebookCell } from './format.js';

export interface ReplayOptions {
  readonly keepGoing?: boolean;
  /** Called before each cell, of prose too. */
  before?(cell: NotebookCell): void;
  after?(cell: NotebookCell, failure: Failure | undefined): void;
}

/** Forms for programs get nothing but values. */
export async function printHeading(printer: Printer, title: string, prose: string): Promise<void> {
  if (printer.form === 'markdown') {
    if (title) printer.writeResult(`## ${escapeMarkdown(title)}\n\n`);
    if (prose) printer.writeResult(`${safeLines(prose)}\n\n`);
  }
  if (printer.form !== 'table') return;
  const screen = screenOf(process.stdout);
  if (printer.above === 'line') printer.above = 'block';
  if (title) {
    const rule = ruleOn(screen, Math.max(0, Math.min(screen.width, 80) - textWidth(safeText(title)) - 1));
    printer.writeResult(`${bold(safeText(title), screen)} ${dim(rule, screen)}\n`);
    printer.above = 'nothing';
  }
  if (prose) {
    const { renderMarkdown } = await import('../render/markdown.js');
    printer.writeResult(`${(await renderMarkdown(prose, screen)).trimEnd()}\n`);
    printer.above = 'block';
  }
}

/** Runs a notebook's cells in order, printing its prose and titles between their results. Returns the failures. */
export async function replay(kernel: Kernel, notebook: Notebook, options: ReplayOptions = {}): Promise<Failure[]> {
  const failures: Failure[] = [];
  if (!notebook.cells.some(hasCode)) kernel.printer.notice(`${notebook.path} has no code to run`);
  for (const cell of notebook.cells) {
    const isCode = hasCode(cell);
    if (!isCode && cell.marker === '') continue;
    options.before?.(cell);
    await printHeading(kernel.printer, cell.title, cell.kind === 'markdown' ? proseOf(cell) : '');
    const failure = isCode ? await kernel.run(runnable(notebook, cell)) : undefined;
    options.after?.(cell, failure);
    if (failure) failures.push(failure);
    if (failure && (!options.keepGoing || failure.error instanceof InterruptedError)) break;
  }
  return failures;
}
