import { toOutput } from '../../../render/output.js';
import type { Frame } from '../../frame.js';
import type { AnyRow } from '../../row-types.js';
import type { Spike } from '../spikes/detect.js';

type Top<Name extends string> = ({ [Key in Name]: string } & { count: number })[];

/** What `overview` found. Whatever the log cannot tell is absent. */
export interface Overview {
  /** The rows, in any kind of log. */
  requests: number;
  /** The first time, and the last. */
  start?: Date;
  end?: Date;
  hosts?: number;
  bytes?: number;
  statusClasses?: { class: string | null; count: number }[];
  /** From 0 to 1. */
  botShare?: number;
  /** Percentiles of `duration`, in milliseconds. */
  latency?: { p50: number; p95: number; p99: number; max: number };
  /** The lines of the logs that could not be read, whatever the frame's filters. */
  rejects?: number;
  /** The periods without rows in which some were expected, in order of time. */
  gaps?: Spike[];
  /** The other periods that `spikes` finds. */
  spikes?: Spike[];
  /** `errors` are 5xx responses, or rows whose level is error or worse. */
  traffic?: { time: Date; requests: number; errors?: number }[];
  topPaths?: Top<'path'>;
  topHosts?: Top<'host'>;
  topReferrers?: Top<'referrer'>;
  levels?: Top<'level'>;
  topMessages?: Top<'message'>;
}

/** An action. Its result is plain data, which is displayed as one screen. */
export function overview<Row>(frame: Frame<Row>): Promise<Overview> {
  return frame.session.act('overview', async () => {
    const [{ figuresOf }, { screenOf }] = await Promise.all([import('./figures.js'), import('./screen.js')]);
    const plan = await frame.plan();
    const { figures, step } = await figuresOf(frame as Frame<AnyRow>, plan);
    return Object.defineProperty(figures, toOutput, {
      value: () => screenOf(frame as Frame<AnyRow>, plan, figures, step),
    });
  });
}
