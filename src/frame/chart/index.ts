import { writeFile } from 'node:fs/promises';
import { LognbError } from '../../plan/errors.js';
import type { ChartKind } from '../../render/chart/description.js';
import { toOutput, type ChartOutput, type Displayable } from '../../render/output.js';
import { isPlainObject } from '../../render/values.js';
import { CallSite } from '../call-site.js';
import type { Frame } from '../frame.js';
import { guardMethods } from '../misuse.js';
import { wrongArgument } from '../wrong-argument.js';
import { checkChartOptions, checkColumns, checkKind, type ChartOptions } from './options.js';

export type { ChartKind, ChartOptions };

type Recipe =
  { readonly kind?: ChartKind; readonly options: ChartOptions } | { readonly spec: Record<string, unknown> };

const renderers = [
  ['.svg', 'renderSvg'],
  ['.png', 'renderPng'],
  ['.vl.json', 'renderVegaLite'],
] as const;

/** A chart of a frame. Like a frame it is lazy: nothing runs until it is displayed or saved. */
export class Chart implements Displayable {
  readonly #frame: Frame;
  readonly #recipe: Recipe;
  readonly #site = new CallSite();
  #output?: ChartOutput;

  /** @internal */
  constructor(frame: Frame, recipe: Recipe) {
    this.#frame = frame;
    this.#recipe = recipe;
  }

  /** The same columns and options as another kind of chart. `options` add to those it has. */
  as(kind: ChartKind, options: ChartOptions = {}): Chart {
    if ('spec' in this.#recipe) throw new LognbError("a vegaLite chart has no kind to switch; change its spec's mark");
    return createChart(this.#frame, checkKind(kind), { ...this.#recipe.options, ...checkChartOptions(options) });
  }

  /** Writes a .svg, .png or .vl.json file. */
  save(path: string): Promise<void> {
    const { session } = this.#frame;
    return session.act('save', async () => {
      if (typeof path !== 'string') throw wrongArgument('save', "a file's name, such as 'chart.svg'", path);
      const renderer = renderers.find(([ending]) => path.toLowerCase().endsWith(ending))?.[1];
      if (!renderer)
        throw new LognbError(`cannot tell how to save a chart as ${path}; end its name in .svg, .png or .vl.json`);
      const [output, picture] = await Promise.all([this[toOutput](), import('../../render/picture.js')]);
      const content = await picture[renderer](output);
      await session.writeFile(path, (temporary) => writeFile(temporary, content));
      session.watcher.notice(`Saved ${path}`);
    });
  }

  [toOutput](): Promise<ChartOutput> {
    return this.#site.await(async () => {
      const { zone } = await this.#frame.table();
      if (this.#output?.source.zone.name !== zone.name) this.#output = await this.#make();
      return this.#output;
    });
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return 'Chart';
  }

  async #make(): Promise<ChartOutput> {
    const recipe = this.#recipe;
    if ('spec' in recipe) return (await import('./custom.js')).customOutput(recipe.spec, this.#frame);
    const [{ describeChart }, { chartRows }] = await Promise.all([
      import('./describe.js'),
      import('../../render/chart/rows.js'),
    ]);
    const chart = await describeChart(this.#frame, recipe.kind, recipe.options);
    return { kind: 'chart', chart, source: chartRows(chart) };
  }
}

guardMethods(Chart.prototype);

/** Without a kind, or with options in its place, the kind is chosen from the columns. */
export function createChart<Row>(
  frame: Frame<Row>,
  kind?: ChartKind | ChartOptions,
  options: ChartOptions = {},
): Chart {
  if (isPlainObject(kind)) return createChart(frame, undefined, kind);
  const checked = checkChartOptions(options);
  if (frame.knownSchema) checkColumns(options, frame.knownSchema);
  return new Chart(frame as Frame, {
    kind: kind === undefined ? kind : checkKind(kind),
    options: structuredClone(checked),
  });
}

/** A chart from a Vega-Lite specification, with a frame's rows as its data. */
export function vegaLite<Row>(spec: object, frame: Frame<Row>): Chart {
  if (!isPlainObject(spec))
    throw wrongArgument('vegaLite', "a specification first, such as { mark: 'bar', encoding: ... }", spec);
  if (typeof frame?.table !== 'function') throw wrongArgument('vegaLite', 'a frame after the specification', frame);
  return new Chart(frame as Frame, { spec: JSON.parse(JSON.stringify(spec)) });
}
