import type { Schema } from '../../../plan/schema.js';
import { counted } from '../../../render/numbers.js';
import type { Frame } from '../../frame.js';
import { checkOptions, wrongArgument } from '../../wrong-argument.js';
import { finishedHere, lengthOption, needTimes } from '../plans.js';
import type { Spike } from './detect.js';

export interface SpikeOptions {
  /** The width of a bucket. Default: '5m', or less for a log of under four hours. */
  readonly every?: string;
  /** The least score to report. Default: 5. */
  readonly threshold?: number;
}

export const spikeColumns: Schema = [
  { name: 'start', type: 'time' },
  { name: 'end', type: 'time' },
  { name: 'kind', type: 'string' },
  { name: 'seen', type: 'integer' },
  { name: 'expected', type: 'float' },
  { name: 'score', type: 'float' },
];

export function spikes<Row>(frame: Frame<Row>, options: SpikeOptions = {}): Frame<Spike> {
  checkOptions('spikes', options, ['every', 'threshold']);
  const { every, threshold } = options;
  const step = every === undefined ? undefined : lengthOption("spikes' every", every);
  if (threshold !== undefined && !(typeof threshold === 'number' && threshold > 0))
    throw wrongArgument("spikes' threshold", 'a score above 0, such as 4', threshold);
  const { session } = frame;

  return frame.derive((plan) => {
    needTimes('spikes', plan);
    return finishedHere(session.runner, plan, spikeColumns, async (zone) => {
      const [{ readSeries }, { detect, FEWEST_BUCKETS }] = await Promise.all([
        import('./series.js'),
        import('./detect.js'),
      ]);
      const series = await readSeries(session.runner, plan, zone, step);
      if (!series) return [];
      if (series.counts.length < FEWEST_BUCKETS) {
        const size = counted(series.counts.length, 'bucket');
        session.watcher.notice(
          `spikes cannot tell what is usual from ${size}; choose a shorter 'every' or a longer log.`,
        );
      }
      return detect(series, threshold);
    });
  });
}
