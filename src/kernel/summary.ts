import type { LoadSummary } from '../ingest/options.js';
import { isoTime, type Zone } from '../plan/zone.js';
import { counted } from '../render/numbers.js';

/** The one line that tells what a load read. */
export function summaryLine({ files, formats, synthetic, rows, rejects, span }: LoadSummary, zone: Zone): string {
  const source = synthetic ? 'the synthetic sample' : files.length === 1 ? files[0] : counted(files.length, 'file');
  const clock = (instant: number): string => isoTime(zone, instant).slice(0, 19).replace('T', ' ');
  const parts = [
    counted(rows, 'row'),
    span && `${clock(span[0])} to ${clock(span[1])} (${zone.name})`,
    `${counted(rejects, 'line')} rejected${rejects > 0 ? ' (see rejects)' : ''}`,
  ];
  return `Read ${source} (${formats.join(', ')}): ${parts.filter(Boolean).join(', ')}.`;
}
