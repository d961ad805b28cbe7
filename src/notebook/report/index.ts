import { join, parse, resolve } from 'node:path';
import { UsageError } from '../../plan/errors.js';
import type { Output } from '../../render/output.js';
import { safeLines, safeText } from '../../render/safe-text.js';
import { blockOf, type Block } from './blocks.js';
import type { ReportFacts } from './facts.js';
import { htmlReport } from './html.js';
import { markdownReport } from './markdown.js';
import { outlineOf } from './outline.js';

export type { ReportFacts };

export interface ReportFile {
  /** Absolute. */
  readonly path: string;
  readonly text: string;
}

/** Gathers what a replay shows, in order, and lays it out as HTML or Markdown. */
export class Report {
  readonly #path: string;
  readonly #blocks: Block[] = [];
  /** The running cell's results, or before any cell the report itself. */
  #results = this.#blocks;

  constructor(path: string) {
    if (!/\.(html?|md)$/i.test(path))
      throw new UsageError(`cannot write a report as '${path}'; end its name in .html or .md`);
    this.#path = resolve(path);
  }

  prose(markdown: string): void {
    this.#blocks.push({ kind: 'prose', markdown: safeLines(markdown.replace(/\r\n?/g, '\n')) });
    this.#results = this.#blocks;
  }

  /** Outputs, notices and errors from now on belong to this cell. */
  cell(title: string | undefined, code: string): void {
    this.#results = [];
    this.#blocks.push({
      kind: 'cell',
      title,
      code: safeLines(code.replace(/\r\n?/g, '\n').trim()),
      results: this.#results,
    });
  }

  async output(output: Output): Promise<void> {
    this.#results.push(await blockOf(output));
  }

  /** What a cell wrote to the console. Pieces that follow one another are joined. */
  printed(text: string): void {
    const last = this.#results.at(-1);
    const before = last?.kind === 'text' && last.text.endsWith('\n') ? last.text : '';
    if (before) this.#results.pop();
    this.#results.push({ kind: 'text', text: before + safeLines(text) });
  }

  /** Something that a reader should know in order to trust the figures. */
  notice(message: string): void {
    this.#results.push({ kind: 'notice', text: safeText(message) });
  }

  /** The message as the user saw it, without colour. */
  error(message: string): void {
    this.#results.push({ kind: 'error', text: safeLines(message) });
  }

  /** The files to write, in order: any pictures, and then the report that refers to them. */
  files(facts: ReportFacts): ReportFile[] {
    const outline = outlineOf(this.#blocks, facts);
    const { dir, name, ext } = parse(this.#path);
    if (ext.toLowerCase() !== '.md') return [{ path: this.#path, text: htmlReport(outline) }];
    const pictures: ReportFile[] = [];
    const text = markdownReport(outline, (svg, heading) => {
      const file = `${name}-${pictures.length + 1}-${heading.slice(0, 40)}.svg`;
      pictures.push({ path: join(dir, file), text: svg });
      return file;
    });
    return [...pictures, { path: this.#path, text }];
  }
}
