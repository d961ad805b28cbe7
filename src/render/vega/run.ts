import { createHash } from 'node:crypto';
import * as vega from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { LognbError } from '../../plan/errors.js';
import type { Spec } from './encodings.js';
import { pixelWidth } from './font.js';

interface TextItem {
  readonly fontSize?: number;
  readonly fontWeight?: string | number;
}

// Vega exports this, and lets `width` be replaced, but does not declare it.
const { textMetrics } = vega as unknown as { textMetrics: { width(item: TextItem, text: unknown): number } };

/** Vega numbers gradients and clips across a process. Named after the picture, they are stable, and unique in a page. */
function withOwnIds(svg: string): string {
  const ids: string[] = [];
  const renamed = (prefix: string): string =>
    svg.replace(/<[^>]*(?: id="|="url\(#)[^>]*>/g, (tag) =>
      tag.replace(/(?<= id="|="url\(#)\w+/g, (id) => prefix + (ids.includes(id) ? ids.indexOf(id) : ids.push(id) - 1)),
    );
  return renamed(`c${createHash('sha256').update(renamed('')).digest('hex').slice(0, 8)}-`);
}

/** A hundredth of a pixel is enough, and halves the file. */
function withShortNumbers(svg: string): string {
  const short = (numbers: string): string =>
    numbers.replace(/\d+\.\d{3,}(e-\d+)?/g, (n) => String(+Number(n).toFixed(2)));
  return svg.replace(/<[^>]*>/g, (tag) => tag.replace(/ (d|transform)="[^"]*"/g, short));
}

export function checkScheme(scheme: unknown): void {
  if (typeof scheme !== 'string' || vega.scheme(scheme)) return;
  throw new LognbError(
    `no colour scheme '${scheme}'; give one of Vega's, such as tableau10 or viridis, or a list of colours`,
  );
}

/** `stretch` is how much wider than Helvetica the font is that will be used. */
export async function runVega(spec: Spec, stretch = 1): Promise<string> {
  const faults: unknown[] = [];
  const logger = vega.logger(vega.Error, undefined, (_method, _level, [fault]) => faults.push(fault));
  const refuse = (): Promise<never> => Promise.reject(new Error('charts load nothing'));
  const load = (url: string): Promise<never> => {
    faults.push(`it may not load '${url}': pass the data as a frame`);
    return refuse();
  };
  textMetrics.width = ({ fontSize = 11, fontWeight }, text) =>
    pixelWidth(String(text ?? '').trim(), fontSize) * stretch * (fontWeight === 'bold' ? 1.1 : 1.02);

  let view: vega.View | undefined;
  try {
    const runtime = vega.parse(compile(spec as unknown as TopLevelSpec, { logger }).spec);
    // Addresses of links and images come out empty: Vega leaves a refusal of one unhandled.
    const loader = { load, sanitize: async () => ({ href: '' }), http: refuse, file: refuse };
    view = new vega.View(runtime, { renderer: 'none', loader, logger });
    const svg = await view.toSVG();
    if (faults.length > 0) throw faults[0];
    return withOwnIds(withShortNumbers(svg.replace(/<\/?a( [^>]*)?>/g, '')));
  } catch (fault) {
    const reason = (fault instanceof Error ? fault.message : String(fault)).replace(/\{.{200,}\}/s, '{...}');
    throw new LognbError(`Vega-Lite cannot draw this chart: ${reason}`, { cause: fault });
  } finally {
    view?.finalize();
  }
}
