import { createParser, detectFormat, SAMPLE_LINES } from '../../../src/ingest/formats/index.js';

export const modified = Date.parse('2025-02-10T00:00:00Z');

/** Parses lines by a spec that has been through JSON, as one from the cache has. Times become ISO text. */
export function parse(spec, lines: string[]) {
  const rows = [];
  const rejects = [];
  const offsets = new Set();
  let skipped = 0;
  const parser = createParser(JSON.parse(JSON.stringify(spec)), {
    row: (values, line, offset) => (rows.push({ values: [...values], line }), offsets.add(offset)),
    reject: (line, reason, text) => rejects.push({ line, reason, text }),
    skip: () => skipped++,
  });
  lines.forEach((text, index) => parser.line(text, index + 1));
  parser.end();
  const typed = ({ type, inferred }, value = null) => {
    if (value === null) return null;
    if (type === 'time') return new Date(value).toISOString().replace('.000', '');
    return inferred && type !== 'string' ? JSON.parse(value) : value;
  };
  return {
    rows: rows.map(({ values, line }) => ({
      ...Object.fromEntries(parser.columns.map((column, slot) => [column.name, typed(column, values[slot])])),
      line,
    })),
    rejects,
    skipped,
    offsets: [...offsets],
    types: Object.fromEntries(parser.columns.map(({ name, type }) => [name, type])),
  };
}

/** Detects and parses, as loading a file does. Throws the reason if the format is not recognised. */
export function read(text: string | string[], options = {}, file = {}) {
  const lines = typeof text === 'string' ? text.replace(/\n$/, '').split('\n') : text;
  const found = detectFormat({ lines: lines.slice(0, SAMPLE_LINES), modified, ...file }, options);
  if (!found.spec) throw new Error(found.reason);
  return { ...found, name: found.spec.name, ...parse(found.spec, lines) };
}
