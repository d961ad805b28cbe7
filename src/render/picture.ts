import { LognbError } from '../plan/errors.js';
import type { ChartOutput } from './output.js';
import { FONT, pixelWidth } from './vega/font.js';
import { toVegaLite } from './vega/spec.js';

/** A user's own specification reads and prints times on the machine's clock, unless that is UTC meanwhile. */
async function inUtc<Result>(work: () => Promise<Result>): Promise<Result> {
  const before = process.env.TZ;
  process.env.TZ = 'UTC';
  try {
    return await work();
  } finally {
    if (before === undefined) delete process.env.TZ;
    else process.env.TZ = before;
  }
}

let lastDrawing: Promise<unknown> = Promise.resolve();

/** One at a time, because Vega's text metrics and the process's zone are shared. */
function drawSvg({ chart }: ChartOutput, stretch: number): Promise<string> {
  const drawing = lastDrawing.then(async () => {
    const { checkScheme, runVega } = await import('./vega/run.js');
    const run = (): Promise<string> => runVega(toVegaLite(chart), stretch);
    if (chart.kind === 'custom') return inUtc(run);
    checkScheme(chart.scheme);
    return run();
  });
  lastDrawing = drawing.catch(() => undefined);
  return drawing;
}

const drawn = new WeakMap<ChartOutput, Promise<string>>();

/** The same bytes for the same chart, on any machine. A chart that is shown, saved and reported is drawn once. */
export function renderSvg(output: ChartOutput): Promise<string> {
  if (!drawn.has(output)) drawn.set(output, drawSvg(output, 1));
  return drawn.get(output)!;
}

/** At twice the size, to stay sharp on dense screens and on paper. */
export async function renderPng(output: ChartOutput): Promise<Uint8Array> {
  const { Resvg } = await import('@resvg/resvg-js');
  const sample = '/images/logo-small.gif 1,234';
  const text = `<text y="20" font-size="12" font-family="${FONT}">${sample}</text>`;
  const width = new Resvg(`<svg xmlns="http://www.w3.org/2000/svg" width="400" height="30">${text}</svg>`).getBBox()
    ?.width;
  if (!width) {
    throw new LognbError(
      'this machine has no font to set a PNG in; install one (such as fonts-liberation), or save as .svg',
    );
  }
  const svg = await drawSvg(output, Math.max(1, width / pixelWidth(sample)));
  return new Resvg(svg, { fitTo: { mode: 'zoom', value: 2 } }).render().asPng();
}

export async function renderVegaLite({ chart }: ChartOutput): Promise<string> {
  if (chart.kind !== 'custom' && typeof chart.scheme === 'string')
    (await import('./vega/run.js')).checkScheme(chart.scheme);
  return `${JSON.stringify(toVegaLite(chart), undefined, 2)}\n`;
}
