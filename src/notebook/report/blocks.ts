import type { Zone } from '../../plan/zone.js';
import { fitColumns, isCuttable, type FittedColumn } from '../../render/fit-columns.js';
import type { Output, TableOutput } from '../../render/output.js';
import { renderSvg } from '../../render/picture.js';
import { safeLines, safeText } from '../../render/safe-text.js';
import { footerOf, readPage, type PageColumn, type TablePage } from '../../render/table-page.js';
import { shorten } from '../../render/text-width.js';
import { objectsSource, valueText } from '../../render/values.js';
import { chartSummary } from '../../render/vega/spec.js';

export interface TableBlock {
  readonly kind: 'table';
  readonly columns: readonly PageColumn[];
  readonly length: number;
  readonly footer: string;
}

/** A part of a report, with nothing left to fetch or draw. */
export type Block =
  | TableBlock
  | { readonly kind: 'prose'; readonly markdown: string }
  | { readonly kind: 'text' | 'error' | 'notice'; readonly text: string }
  | { readonly kind: 'chart'; readonly svg: string; readonly summary: string }
  | { readonly kind: 'sections'; readonly sections: readonly { readonly title: string; readonly block: Block }[] }
  | { readonly kind: 'cell'; readonly title?: string; readonly code: string; readonly results: Block[] };

/** In characters. */
const PAGE_WIDTH = 100;
const LONGEST_CELL = 300;
const LINES_PER_LOG_ROW = 2;
const WHOLE_TABLE_ROWS = 100;
const LOW_CHART = 140;

/** Log rows lose their dull columns, as in a terminal. A summary keeps them all, since its reader cannot ask for more. */
function fitted(page: TablePage, truncate: TableOutput['truncate']): FittedColumn[] {
  const isLog = ['file', 'line'].every((name) => page.columns.some((column) => column.name === name));
  if (truncate === false) return page.columns.map((column) => ({ column, width: Infinity }));
  if (!isLog) return page.columns.map((column) => ({ column, width: truncate ?? LONGEST_CELL }));
  return fitColumns(page, PAGE_WIDTH).map(({ column, width }) => ({
    column,
    width: truncate ?? width * LINES_PER_LOG_ROW,
  }));
}

async function tableBlock(output: TableOutput): Promise<TableBlock> {
  const page = await readPage(output, WHOLE_TABLE_ROWS);
  const kept = fitted(page, output.truncate);
  const columns = kept.map(({ column, width }) =>
    isCuttable(column) ? { ...column, cells: column.cells.map((cell) => cell && shorten(cell, width, '…')) } : column,
  );
  return {
    kind: 'table',
    columns,
    length: page.length,
    footer: footerOf(
      page,
      kept.map(({ column }) => column),
    ),
  };
}

async function valueBlock(value: unknown, zone: Zone): Promise<Block> {
  const source = objectsSource(value, zone);
  return source ? tableBlock({ kind: 'table', source }) : { kind: 'text', text: valueText(value, zone, 90) };
}

function lowered(output: Output): Output {
  if (output.kind !== 'chart' || output.chart.kind === 'custom' || output.chart.x.type === 'category') return output;
  return { ...output, chart: { ...output.chart, height: output.chart.height ?? LOW_CHART } };
}

export async function blockOf(output: Output): Promise<Block> {
  switch (output.kind) {
    case 'table':
      return tableBlock(output);
    case 'value':
      return valueBlock(output.value, output.zone);
    case 'text':
      return { kind: 'text', text: safeLines(output.text) };
    case 'chart':
      return { kind: 'chart', svg: await renderSvg(output), summary: safeText(chartSummary(output.chart)) };
    case 'sections': {
      const sections = [];
      for (const section of output.sections) {
        sections.push({ title: safeText(section.title), block: await blockOf(lowered(section.output)) });
      }
      return { kind: 'sections', sections };
    }
  }
}
