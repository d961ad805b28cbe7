import { accessColumns } from '../../plan/log-columns.js';
import type { ReadOptions } from '../options.js';
import { ncsaLayout } from './definitions/ncsa.js';
import { pathThrough } from './layout/walk.js';
import { createParser } from './parser.js';
import type { FlatLayout, FormatSpec } from './spec.js';

/** How many of a file's first lines detection wants. */
export const SAMPLE_LINES = 200;

export interface Sample {
  /** The file's first lines, decoded and without their endings. Blank ones included. */
  readonly lines: readonly string[];
  /** The file's name and modification time (epoch milliseconds) tell the year of times that have none. */
  readonly name?: string;
  readonly modified?: number;
}

export type Detection =
  /** Each notice is a sentence to follow "FILE: ". */
  | { readonly spec: FormatSpec; readonly notices: readonly string[] }
  /** `reason` follows "FILE: ", and names the next step. */
  | { readonly spec?: undefined; readonly reason: string };

/** Throws a UsageError for options that no file could satisfy. */
export function detectFormat(sample: Sample, options: ReadOptions = {}): Detection {
  const paths = new Map<string, { path: FlatLayout; count: number }>();
  for (const line of sample.lines.slice(0, 40)) {
    const path = pathThrough(ncsaLayout, line);
    if (path) paths.set(JSON.stringify(path), { path, count: (paths.get(JSON.stringify(path))?.count ?? 0) + 1 });
  }
  const [most] = [...paths.values()].sort((a, b) => b.count - a.count);
  if (!most) return { reason: 'its format was not recognised; give --format or --pattern' };
  const spec: FormatSpec = {
    name: JSON.stringify(most.path).includes('"agent"') ? 'combined' : 'common',
    access: true,
    sequential: false,
    wrappers: [],
    syntax: { kind: 'layout', layout: ncsaLayout, usual: most.path },
    derived: [],
    times: { zone: options.zone, format: options.timeFormat },
    columns: accessColumns,
  };
  const parser = createParser(spec, { row() {}, reject() {}, skip() {} });
  sample.lines.forEach(parser.line);
  return { spec: { ...spec, columns: parser.columns }, notices: [] };
}
