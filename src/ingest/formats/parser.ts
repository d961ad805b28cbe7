import { layoutReader } from './readers/layout.js';
import type { Reader } from './readers/reader.js';
import { Row } from './row.js';
import type { FormatSpec, Parser, Sink, Syntax } from './spec.js';

function readerFor(syntax: Syntax, row: Row): Reader {
  if (syntax.kind === 'layout') return layoutReader(syntax, row);
  throw new Error(`no reader for ${syntax.kind}`);
}

const isBlank = (text: string): boolean => !(text.charCodeAt(0) > 0x20) && text.trim() === '';

export function createParser(spec: FormatSpec, sink: Sink): Parser {
  const row = new Row(spec.columns, spec.times);
  const reader = readerFor(spec.syntax, row);
  return {
    columns: row.columns,
    line(text, line) {
      row.clear();
      if (isBlank(text) || !reader.read(text)) return sink.skip();
      if (row.problem !== undefined) return sink.reject(line, row.problem, text);
      for (const derived of spec.derived) row.derive(derived);
      sink.row(row.values, line, row.offset);
    },
    end() {},
  };
}
