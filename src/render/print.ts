import { UTC, type Zone } from '../plan/zone.js';
import { exportTable, jsonLine } from './export.js';
import { toJson } from './json.js';
import type { Output, TableSource } from './output.js';
import { escapeMarkdown, fenced, safeLines } from './safe-text.js';
import type { Screen } from './terminal/screen.js';
import { isPlainObject, objectsSource, rowsSource } from './values.js';

export type OutputForm = 'table' | 'json' | 'csv' | 'markdown';

export interface PrintOptions extends Screen {
  readonly form: OutputForm;
}

/** What programs get in place of a drawing. */
function dataOf(output: Output): { source: TableSource } | { value: unknown; zone: Zone } {
  if (output.kind === 'text') return { value: output.text, zone: UTC };
  if (output.kind === 'sections') return { value: output.data, zone: output.zone };
  return output;
}

async function drawn(output: Output, screen: Screen): Promise<string> {
  const { draw } = await import('./terminal/draw.js');
  return `${(await draw(output, screen)).join('\n')}\n`;
}

async function* asJson(output: Output): AsyncIterable<string> {
  const data = dataOf(output);
  if ('source' in data) yield* jsonLine(data.source);
  else yield `${toJson(data.value, data.zone)}\n`;
}

/** A value that is not a table: an object is a row, and anything else goes in a column without a heading. */
async function* valueAsCsv(value: unknown, zone: Zone): AsyncIterable<string> {
  const objects = objectsSource(isPlainObject(value) ? [value] : value, zone);
  if (objects) return yield* exportTable(objects, 'csv');
  const items = Array.isArray(value) ? Array.from(value) : [value];
  const rows = items.map((item) => [item ?? null]);
  let heading = 'value\n'.length;
  for await (const chunk of exportTable(rowsSource([{ name: 'value', type: 'other' }], rows, zone), 'csv')) {
    yield chunk.slice(heading);
    heading = 0;
  }
}

async function* asCsv(output: Output): AsyncIterable<string> {
  const data = dataOf(output);
  const chunks = 'source' in data ? exportTable(data.source, 'csv') : valueAsCsv(data.value, data.zone);
  for await (const chunk of chunks) yield safeLines(chunk);
}

async function* asMarkdown(output: Output, screen: Screen): AsyncIterable<string> {
  if (output.kind === 'sections') {
    for (const section of output.sections) {
      yield `### ${escapeMarkdown(section.title)}\n\n`;
      yield* asMarkdown(section.output, screen);
    }
    return;
  }
  const objects = output.kind === 'value' ? objectsSource(output.value, output.zone) : undefined;
  const source = output.kind === 'table' ? output.source : objects;
  if (source) yield* exportTable(source, 'md');
  else yield fenced(await drawn(output, { ...screen, color: false }));
  // Without a blank line, whatever is displayed next would become a row of this table.
  yield '\n';
}

/** The text of an output, in pieces, ending with a line feed. All of it is safe to send to a terminal. */
export async function* printOutput(output: Output, { form, ...screen }: PrintOptions): AsyncIterable<string> {
  if (form === 'json') yield* asJson(output);
  else if (form === 'csv') yield* asCsv(output);
  else if (form === 'markdown') yield* asMarkdown(output, screen);
  else yield await drawn(output, screen);
}
