import { LognbError, suggestion } from '../../plan/errors.js';
import { findColumn, typeWords, type Schema } from '../../plan/schema.js';
import { chartKinds, type ChartKind } from '../../render/chart/description.js';
import { isPlainObject } from '../../render/values.js';
import { checkOptions, wrongArgument } from '../wrong-argument.js';

export interface ChartOptions<ColumnName extends string = string> {
  /** The categories, times or numbers to chart by. */
  readonly x?: ColumnName;
  /** The values; several columns make several series. In a heatmap, the rows. */
  readonly y?: ColumnName | readonly ColumnName[];
  /** The column that splits the values into series. In a heatmap, the values. */
  readonly color?: ColumnName;
  /** Of the values. */
  readonly scale?: 'linear' | 'log';
  /** Of a numeric `x`, and of a histogram's bins. */
  readonly xScale?: 'linear' | 'log';
  readonly title?: string;
  /** Empty for none. */
  readonly xTitle?: string;
  readonly yTitle?: string;
  readonly colorTitle?: string;
  /** Orders categories by their values, or by their labels. Default: the frame's order. */
  readonly sort?: 'asc' | 'desc' | 'label';
  /** The most categories to show, counting "other". */
  readonly limit?: number;
  /** About how many bins a histogram has. */
  readonly bins?: number;
  /** False puts the series of a bar chart side by side, and lets areas overlap. Default: counts and sums stack. */
  readonly stack?: boolean;
  /** Default: where labels are long. */
  readonly horizontal?: boolean;
  /** Of the plot, in pixels. */
  readonly width?: number;
  readonly height?: number;
  /** Both at once. */
  readonly size?: readonly [width: number, height: number] | { readonly width?: number; readonly height?: number };
  /** The name of a Vega colour scheme, or a list of CSS colours. */
  readonly scheme?: string | readonly string[];
}

type Rule = readonly [wanted: string, holds: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string';
const isListOf = (value: unknown, holds: Rule[1]): boolean =>
  Array.isArray(value) && value.length > 0 && value.every(holds);
const isColor = (value: unknown): boolean =>
  isText(value) && /^(#[\da-f]{3,8}|[a-z]+|(rgb|hsl)a?\([\d\s.,%]+\))$/i.test(String(value));

const column: Rule = ["a column's name", isText];
const text: Rule = ['a text', isText];
const truth: Rule = ['true or false', (value) => typeof value === 'boolean'];
const oneOf = (...words: string[]): Rule => [
  words.map((word) => `'${word}'`).join(' or '),
  (value) => words.includes(value as string),
];
const between = (least: number, most: number): Rule => [
  `a whole number from ${least} to ${most}`,
  (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
];

const rules: Record<Exclude<keyof ChartOptions, 'size'>, Rule> = {
  x: column,
  y: ["a column's name, or a list of them", (value) => isText(value) || isListOf(value, isText)],
  color: column,
  scale: oneOf('linear', 'log'),
  xScale: oneOf('linear', 'log'),
  title: text,
  xTitle: text,
  yTitle: text,
  colorTitle: text,
  sort: oneOf('asc', 'desc', 'label'),
  limit: between(2, 500),
  bins: between(1, 200),
  stack: truth,
  horizontal: truth,
  width: between(50, 4000),
  height: between(50, 4000),
  scheme: [
    "a scheme's name, or a list of colours such as ['#0072b2']",
    (value) => isText(value) || isListOf(value, isColor),
  ],
};

export function checkKind(kind: unknown): ChartKind {
  if (chartKinds.includes(kind as ChartKind)) return kind as ChartKind;
  if (typeof kind !== 'string') throw wrongArgument('chart', "a kind, such as 'bar'", kind);
  throw new LognbError(
    `no chart kind '${kind}'; ${kind === 'scatter' ? "did you mean 'point'?" : suggestion(kind, chartKinds)}`,
  );
}

function dimensions(size: ChartOptions['size']): ChartOptions {
  if (size === undefined) return {};
  if (Array.isArray(size) && size.length === 2) return { width: size[0], height: size[1] };
  if (!isPlainObject(size)) throw wrongArgument("a chart's size", 'pixels as [width, height]', size);
  checkOptions("a chart's size", size, ['width', 'height']);
  return size;
}

/** The options, with `size` spelled out as `width` and `height`. */
export function checkChartOptions(given: ChartOptions): ChartOptions {
  checkOptions('chart', given, [...Object.keys(rules), 'size']);
  const { size, ...others } = given;
  const options = { ...dimensions(size), ...others };
  for (const [name, value] of Object.entries(options)) {
    const [wanted, holds] = rules[name as keyof typeof rules];
    if (value !== undefined && !holds(value)) throw wrongArgument(`a chart's ${name}`, wanted, value);
  }
  return options;
}

export function checkColumns({ x, y, color }: ChartOptions, schema: Schema): void {
  for (const name of [x, y, color].flat().filter((given) => given !== undefined)) {
    const { type } = findColumn(schema, name);
    if (type === 'list' || type === 'other') {
      throw new LognbError(`cannot chart '${name}', which is ${typeWords[type]}; make a text or a number of it first`);
    }
  }
}
