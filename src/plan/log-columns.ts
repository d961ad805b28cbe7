import type { Column, Schema } from './schema.js';

const text = (name: string): Column => ({ name, type: 'string' });

/** What every access format gives, in this order, before its own columns and `originColumns`. */
export const accessColumns: Schema = [
  ...['host', 'ident', 'user'].map(text),
  { name: 'time', type: 'time' },
  ...['request', 'method', 'url', 'protocol', 'path', 'query'].map(text),
  { name: 'status', type: 'integer', label: 'status' },
  { name: 'size', type: 'integer', unit: 'bytes' },
  ...['referrer', 'agent'].map(text),
];

/** Columns that only some access formats have, under the same names in all of them. */
export const optionalAccessColumns: Schema = [
  ...['vhost', 'forwardedFor'].map(text),
  { name: 'duration', type: 'float', unit: 'milliseconds' },
  { name: 'upstreamDuration', type: 'float', unit: 'milliseconds' },
];

/** The last two columns of everything read from files. */
export const originColumns: Schema = [text('file'), { name: 'line', type: 'integer', label: 'id' }];

export const rejectColumns: Schema = [...originColumns, text('reason'), text('text')];

export const textColumns: Schema = [text('value'), ...originColumns];
