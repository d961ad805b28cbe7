import type { Output } from '../output.js';
import { safeLines, safeText } from '../safe-text.js';
import { padEnd, shorten, textWidth } from '../text-width.js';
import { objectsSource, valueText } from '../values.js';
import { bold, ellipsisOn, type Screen } from './screen.js';
import { drawTable } from './table.js';

type Sections = Extract<Output, { kind: 'sections' }>['sections'];

const GUTTER = 4;
/** A table is cut to share a row with another, but not narrower than this. */
const NARROWEST_BLOCK = 36;

const widthOf = (lines: readonly string[]): number => Math.max(0, ...lines.map(textWidth));

function sideBySide(left: readonly string[], right: readonly string[]): string[] {
  const indent = widthOf(left) + GUTTER;
  const length = Math.max(left.length, right.length);
  return Array.from({ length }, (_, row) => (padEnd(left[row] ?? '', indent) + (right[row] ?? '')).trimEnd());
}

/** To fit a screen: charts are low, and neighbouring sections share a row where there is room. */
async function drawSections(sections: Sections, screen: Screen): Promise<string[]> {
  const perRow = Math.max(1, Math.min(3, Math.floor((screen.width + GUTTER) / (NARROWEST_BLOCK + GUTTER))));
  const share = Math.floor((screen.width + GUTTER) / perRow) - GUTTER;
  const rows: string[][] = [];
  for (const { title, output } of sections) {
    const width = output.kind === 'table' && output.source.schema.length <= 3 ? share : screen.width;
    const heading = bold(shorten(safeText(title), width, ellipsisOn(screen)), screen);
    const block = [heading, ...(await draw(output, { ...screen, width }, true))];
    const last = rows.at(-1);
    if (last && widthOf(last) + GUTTER + widthOf(block) <= screen.width)
      rows[rows.length - 1] = sideBySide(last, block);
    else rows.push(block);
  }
  return rows.flatMap((row) => ['', ...row]).slice(1);
}

/** The lines that show an output to a person. */
export async function draw(output: Output, screen: Screen, compact = false): Promise<string[]> {
  switch (output.kind) {
    case 'table':
      return drawTable(output, screen);
    case 'chart':
      return (await import('./chart.js')).drawChart(output, screen, compact);
    case 'text':
      return safeLines(output.text).replace(/\n$/, '').split('\n');
    case 'value': {
      const source = objectsSource(output.value, output.zone);
      if (source) return drawTable({ kind: 'table', source }, screen);
      return valueText(output.value, output.zone, screen.width).split('\n');
    }
    case 'sections':
      return drawSections(output.sections, screen);
  }
}
