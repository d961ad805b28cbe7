import { isCloudFront, w3cTargets } from '../definitions/w3c.js';
import type { FormatSpec, Target, W3cSyntax } from '../spec.js';
import { columnsOf, type ScanPattern } from './plan.js';

/** Printable ASCII, with no space or quote. */
const CELL = '[!#-~]+';
const STEM = '/[!#->@-~]*';

/** For the lines under the file's first `#Fields`, if those begin with the date and the time. */
export function w3cPattern({ fields, timeTaken }: W3cSyntax, { columns, times }: FormatSpec): ScanPattern | undefined {
  const [date, time, ...targets] = w3cTargets(fields ?? [], columns);
  if (date?.column !== 'date' || time?.column !== 'time' || times.format !== undefined) return undefined;
  const filled = targets.filter(({ column }) => column !== 'query').flatMap(columnsOf);
  if (new Set(filled).size < filled.length) return undefined;

  const separator = isCloudFront(fields!) ? '\t' : ' ';
  const groups: ScanPattern['groups'][number][] = [];
  const group = (source: string, target: Target, readAs?: (text: string) => string): string =>
    `(?<g${groups.push([`g${groups.length}`, { ...target, readAs }]) - 1}>${source})`;
  const inUtc = (text: string): string => `${text.replace(separator, ' ')}Z`;
  const cells = [group(`\\d{4}-\\d\\d-\\d\\d${separator}\\d\\d:\\d\\d:\\d\\d`, { column: 'time', as: 'time' }, inUtc)];

  for (const [index, target] of targets.entries()) {
    if (target.column === 'query') {
      // Apart from its stem, it is the parser's to join on.
      if (targets[index - 1]?.as !== 'url') cells.push('-');
    } else if (target.as === 'url' && targets[index + 1]?.column === 'query') {
      const whole = group(`${STEM}${separator}[!#-,.->@-~][!#-~]*`, target, (text) => text.replace(separator, '?'));
      cells.push(`(?:${group(CELL, target)}${separator}-|${whole})`);
    } else if (target.unit === 'ms') {
      // A fraction would change the unit of the lines after it.
      cells.push(group(timeTaken === 'ms' ? '\\d+' : CELL, { ...target, unit: timeTaken }));
    } else cells.push(group(CELL, target));
  }
  return { source: `^${cells.join(separator)}$`, flags: '', groups };
}
