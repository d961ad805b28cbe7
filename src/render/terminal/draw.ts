import type { Output } from '../output.js';
import { safeLines, safeText } from '../safe-text.js';
import { objectsSource, valueText } from '../values.js';
import { bold, type Screen } from './screen.js';
import { drawTable } from './table.js';

/** The lines that show an output to a person. */
export async function draw(output: Output, screen: Screen): Promise<string[]> {
  switch (output.kind) {
    case 'table':
      return drawTable(output, screen);
    case 'text':
      return safeLines(output.text).replace(/\n$/, '').split('\n');
    case 'value': {
      const source = objectsSource(output.value, output.zone);
      if (source) return drawTable({ kind: 'table', source }, screen);
      return valueText(output.value, output.zone, screen.width).split('\n');
    }
    case 'sections': {
      const lines: string[] = [];
      for (const section of output.sections) {
        lines.push('', bold(safeText(section.title), screen), ...(await draw(section.output, screen)));
      }
      return lines.slice(1);
    }
  }
}
