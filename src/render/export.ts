import { isNumeric, type Column, type Value } from '../plan/schema.js';
import type { Zone } from '../plan/zone.js';
import { toJson, toText, Unrounded } from './json.js';
import type { TableSource } from './output.js';
import { escapeMarkdown, jsonString } from './safe-text.js';

export type ExportType = 'csv' | 'tsv' | 'json' | 'jsonl' | 'md' | 'txt';

/** How a text format lays rows out. */
interface Layout {
  readonly head: string;
  /** One for each column. It gives the field with whatever goes before it on the row. */
  readonly fields: readonly ((value: Value) => string)[];
  readonly rowEnd: string;
  readonly betweenRows?: string;
  readonly tail?: string;
}

function delimited({ schema, zone }: TableSource, separator: string): Layout {
  const needsQuotes = new RegExp(`["\\r\\n${separator}]|^$`);
  const quoted = (text: string): string => (needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  // Spreadsheets skip leading white space before they look for a formula.
  const inert = (text: string): string => quoted(/^\s*[=+\-@]/.test(text) ? `'${text}` : text);
  // Readers drop a blank line, which is what a lone null would be.
  const nothing = schema.length === 1 ? '""' : '';
  const field = (value: Value): string =>
    value === null ? nothing : typeof value === 'string' ? inert(value) : quoted(toText(value, zone));
  return {
    head: schema.length ? `${schema.map(({ name }) => inert(name)).join(separator)}\n` : '',
    fields: schema.map((_, index) => (value) => (index ? separator : '') + field(value)),
    rowEnd: '\n',
  };
}

function jsonObjects({ schema, zone }: TableSource, indent = ''): Pick<Layout, 'fields' | 'rowEnd'> {
  const fields = schema.map(({ name }, index) => {
    const key = `${index ? ',' : `${indent}{`}${jsonString(name)}:`;
    return (value: Value) => key + toJson(value, zone);
  });
  return { fields, rowEnd: schema.length ? '}' : '{}' };
}

/** The two lines that open a Markdown table. */
export function markdownHead(columns: readonly Pick<Column, 'name' | 'type'>[]): string {
  const names = columns.map(({ name }) => `| ${escapeMarkdown(name)} `);
  const rules = columns.map(({ type }) => (isNumeric(type) ? '| ---: ' : '| --- '));
  return `${names.join('')}|\n${rules.join('')}|\n`;
}

const orBlank = (value: Value, zone: Zone): string => (value === null ? '' : toText(value, zone));

const layouts: Record<ExportType, (source: TableSource) => Layout> = {
  csv: (source) => delimited(source, ','),
  tsv: (source) => delimited(source, '\t'),
  json: (source) => ({ ...jsonObjects(source, '\n  '), head: '[', betweenRows: ',', tail: '\n]\n' }),
  jsonl: (source) => {
    const { fields, rowEnd } = jsonObjects(source);
    return { head: '', fields, rowEnd: `${rowEnd}\n` };
  },
  md: ({ schema, zone }) => ({
    head: markdownHead(schema),
    fields: schema.map(() => (value) => `| ${escapeMarkdown(orBlank(value, zone))} `),
    rowEnd: '|\n',
  }),
  // Bare values, a row to a line, so that lines read with readText are saved as they were.
  txt: ({ schema, zone }) => {
    const breaks = schema.length === 1 ? /[\r\n]/g : /[\r\n\t]/g;
    const oneField = (text: string): string => text.replace(breaks, (found) => JSON.stringify(found).slice(1, -1));
    const fields = schema.map((_, index) => (value: Value) => (index ? '\t' : '') + oneField(orBlank(value, zone)));
    return { head: '', fields, rowEnd: '\n' };
  },
};

/** Neighbouring rows of a log repeat most of their values, and formatting costs far more than comparing. */
function rememberingLast(format: (value: Value) => string): (value: Value) => string {
  let lastValue: Value | undefined;
  let lastText = '';
  return (value) => {
    const key = value instanceof Date ? value.getTime() : value;
    if (key !== lastValue) [lastValue, lastText] = [key, format(value)];
    return lastText;
  };
}

const unrounded = (value: Value): Value => (Number.isFinite(value) ? (new Unrounded(value as number) as never) : value);

const CHUNK_LENGTH = 1 << 16;

async function* laidOut(source: TableSource, layout: Layout): AsyncIterable<string> {
  const fields = layout.fields.map(rememberingLast);
  // The head waits for the first rows, so that a query that fails prints nothing.
  let chunk = layout.head;
  let beforeRow = '';
  for await (const { length, columns: given, asLogged } of source.batches()) {
    const columns = given.map((values, index) => (asLogged?.[index] ? values.map(unrounded) : values));
    for (let row = 0; row < length; row++) {
      chunk += beforeRow;
      for (let column = 0; column < fields.length; column++) chunk += fields[column](columns[column][row]);
      chunk += layout.rowEnd;
      beforeRow = layout.betweenRows ?? '';
      if (chunk.length >= CHUNK_LENGTH) {
        yield chunk;
        chunk = '';
      }
    }
  }
  yield chunk + (layout.tail ?? '');
}

/** Every row, as the text of a file. */
export function exportTable(source: TableSource, type: ExportType): AsyncIterable<string> {
  return laidOut(source, layouts[type](source));
}

/** Every row, as a JSON array on one line. */
export function jsonLine(source: TableSource): AsyncIterable<string> {
  return laidOut(source, { ...jsonObjects(source), head: '[', betweenRows: ',', tail: ']\n' });
}
