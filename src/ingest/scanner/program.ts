// Translates a layout into the terms of ../wasm/field.ts.
import {
  converterFor,
  type Converter,
  type Field,
  type FlatLayout,
  type LogColumn,
  type TimeSettings,
} from '../formats/parsing.js';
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
] as const;
const boundaries = ['empty', 'word', 'quoted', 'rest', 'until'] as const;
const takes = ['null', 'integer', 'float', 'string'];

const escapeMarks = { backslash: '\\', json: '\\', plus: '+', percent: '%', hash: '#', cloudfront: '%' };

/** A field, and the literal after it. */
export interface Step {
  readonly field: Field;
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
function kindOf({ as }: Field, { convert }: Converter): [(typeof kinds)[number], number] {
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

function stepFor(field: Field, literal: string, times: TimeSettings): Step | undefined {
  const { ends, shape, escapes } = field;
  const stop = typeof ends === 'object' ? ends.until : ends === 'quoted' ? '"' : '';
  // Outside ASCII, the same character may be written in two ways: UTF-8 and Windows-1252.
  if (ends === 'shape' || !literal.startsWith(stop) || Buffer.byteLength(literal) > literal.length) return undefined;
  const converter = converterFor(field, times);
  const automaton = shape === undefined ? undefined : automatonFor(shape);
  const [kind, detail] = shape !== undefined && !automaton ? (['other', 0] as const) : kindOf(field, converter);
  const readsEpochs = kind === 'time' && [times.format, field.timeFormat].every((form) => !form || form === '%s');
  return {
    field,
    converter,
    literal: Buffer.from(literal),
    boundary: boundaries.indexOf(typeof ends === 'object' ? 'until' : ends),
    stopLength: stop.length,
    kind: kinds.indexOf(kind),
    detail: readsEpochs ? 1 : detail,
    escape: escapes ? escapeMarks[escapes].charCodeAt(0) : 0,
    automaton,
  };
}

/** Undefined if the scanner cannot follow the layout, or would fill a column that the parser does not have. */
export function programFor(layout: FlatLayout, times: TimeSettings, columns: readonly LogColumn[]): Step[] | undefined {
  // A literal at the start follows an empty field.
  const opening: Field = { column: '', as: 'ignored', ends: 'rest' };
  const pairs: [Field, string][] = [[opening, '']];
  for (const part of layout) {
    if (typeof part === 'string') pairs.at(-1)![1] += part;
    else pairs.push([part, '']);
  }
  const steps: Step[] = [];
  for (const [field, literal] of pairs.slice(pairs[0][1] ? 0 : 1)) {
    const step = stepFor(field, literal, times);
    const isKept = ({ name, type, inferred }: LogColumn): boolean =>
      columns.some(
        (kept) =>
          kept.name === name &&
          (kept.inferred ? inferred || type === 'string' : kept.type === (inferred ? 'string' : type)),
      );
    if (!step?.converter.columns.every(isKept)) return undefined;
    steps.push(field === opening ? { ...step, boundary: boundaries.indexOf('empty') } : step);
  }
  return steps.length > 0 ? steps : undefined;
}

export function takesOf({ type, inferred }: LogColumn): number {
  return inferred ? Math.max(0, takes.indexOf(type)) : takes.length - 1;
}
