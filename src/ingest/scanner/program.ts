// Translates a scan plan into the terms of ../wasm/field.ts.
import { CHUNK_BYTES } from '../bytes/file.js';
import { converterFor, type Converter, type LogColumn, type TimeSettings } from '../formats/parsing.js';
import type { ScanField, ScanLayout } from '../formats/parsing.js';
import { automatonFor } from './automaton.js';

const kinds = [
  'other',
  'ignored',
  'text',
  'verbatim',
  'inferred',
  'host',
  'url',
  'request',
  'whole',
  'decimal',
  'time',
  'inner',
] as const;
const boundaries = ['empty', 'word', 'quoted', 'rest', 'until', 'cell'] as const;
const takes = ['null', 'integer', 'float', 'string'];

const escapeMarks = { backslash: '\\', json: '\\', plus: '+', percent: '%', hash: '#', cloudfront: '%' };

/** A wrapped line is unescaped to so many bytes after where it lay. */
export const INNER_DISTANCE = CHUNK_BYTES + 1024;

/** A field, and the literal after it. */
export interface Step {
  readonly field: ScanField;
  readonly converter: Converter;
  readonly literal: Buffer;
  readonly boundary: number;
  readonly stopLength: number;
  readonly kind: number;
  readonly detail: number;
  readonly escape: number;
  readonly automaton?: Uint8Array;
}

/** The scanner's kind for a field, and its detail. Units and time forms are learnt by trying the converter. */
function kindOf({ as, isInner, readAs }: ScanField, { convert }: Converter): [(typeof kinds)[number], number] {
  if (isInner) return ['inner', INNER_DISTANCE];
  if (readAs && as !== 'time') return ['other', 0];
  switch (as) {
    case 'status':
      return ['whole', 3];
    case 'integer':
    case 'size':
      return ['whole', 15];
    case 'float':
    case 'duration': {
      const [one] = convert('1');
      return typeof one === 'number' ? ['decimal', Math.round(Math.log10(one))] : ['other', 0];
    }
    default:
      return [kinds.find((kind) => kind === as) ?? 'other', 0];
  }
}

function fieldConverter(field: ScanField, times: TimeSettings): Converter {
  const { ends, readAs } = field;
  const plain = converterFor(field, times);
  if (readAs) return { ...plain, convert: (text) => plain.convert(readAs(text)) };
  // A table's row without a time is left to the parser, as it may be no row at all.
  if (ends !== 'cell' || plain.times) return plain;
  const nulls = plain.columns.map(() => null);
  return { ...plain, convert: (text) => (text === '' ? nulls : plain.convert(text)) };
}

/** Whether the parser has the column, and so would neither add it nor store it otherwise. */
function isKept({ name, type, inferred }: LogColumn, columns: readonly LogColumn[]): boolean {
  return columns.some(
    (kept) =>
      kept.name === name &&
      (kept.inferred ? inferred || type === 'string' : kept.type === (inferred ? 'string' : type)),
  );
}

/** What the parser of the same lines goes by. */
export interface Setting {
  readonly times: TimeSettings;
  readonly columns: readonly LogColumn[];
}

/** Undefined if the scanner cannot follow the field, or would fill a column that the parser does not have. */
export function stepFor(field: ScanField, literal: string, { times, columns }: Setting): Step | undefined {
  const { ends, shape, escapes } = field;
  const stop = typeof ends === 'object' ? ends.until : ends === 'quoted' ? '"' : '';
  // Outside ASCII, the same character may be written in two ways: UTF-8 and Windows-1252.
  if (ends === 'shape' || !literal.startsWith(stop) || Buffer.byteLength(literal) > literal.length) return undefined;
  const converter = fieldConverter(field, times);
  if (!converter.columns.every((column) => isKept(column, columns))) return undefined;
  const automaton = shape === undefined ? undefined : automatonFor(shape);
  const [kind, detail] = shape !== undefined && !automaton ? (['other', 0] as const) : kindOf(field, converter);
  const readsEpochs = kind === 'time' && [times.format, field.timeFormat].every((form) => !form || form === '%s');
  return {
    field,
    converter,
    literal: Buffer.from(literal),
    boundary: boundaries.indexOf(typeof ends === 'object' ? 'until' : ends === 'given' ? 'empty' : ends),
    stopLength: stop.length,
    kind: kinds.indexOf(kind),
    detail: readsEpochs ? 1 : detail,
    escape: escapes ? escapeMarks[escapes].charCodeAt(0) : 0,
    automaton,
  };
}

export function stepsFor(layout: ScanLayout, setting: Setting): Step[] | undefined {
  // A literal at the start follows an empty field.
  const pairs: [ScanField, string][] = [[{ column: '', as: 'ignored', ends: 'given' }, '']];
  for (const part of layout) {
    if (typeof part === 'string') pairs.at(-1)![1] += part;
    else pairs.push([part, '']);
  }
  const steps = pairs.slice(pairs[0][1] ? 0 : 1).map(([field, literal]) => stepFor(field, literal, setting));
  return steps.length > 0 && steps.every((step) => step !== undefined) ? steps : undefined;
}

export function takesOf({ type, inferred }: LogColumn): number {
  return inferred ? Math.max(0, takes.indexOf(type)) : takes.length - 1;
}
