import { matches } from './regex.js';
import { when, type Steps } from './steps.js';

const CLOCK = '(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d';
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec';
const COMMON = new RegExp(
  `^\\d\\d/(?:${MONTHS.replaceAll(' ', '|')})/[12]\\d{3}:${CLOCK} [+-](?:0\\d|1[0-7])[0-5]\\d$`,
);
const ISO = new RegExp(`^[12]\\d{3}-\\d\\d-\\d\\dT${CLOCK}(?:\\.\\d{1,9})?(?:Z|[+-](?:0\\d|1[0-7]):[0-5]\\d)$`);

/** As `readTime`, but null unless the time has one of the two forms that nearly all servers write. */
export function readUsualTime(text: string, steps: Steps): { time: string; offset: string } {
  const part = (from: number, length: number): string => `substr(${text}, ${from}, ${length})`;
  const month = `string(instr('${MONTHS}', ${part(4, 3)}) DIV 4 + 1)`;
  const reordered = `concat(${part(8, 4)}, '-', ${month}, '-', ${part(1, 2)}, 'T', ${part(13, 8)}, ${part(22, 3)}, ':', ${part(25, 2)})`;
  const iso = steps.let(
    when(matches(text, COMMON), reordered, when(matches(text, ISO), `replace(${text}, 'Z', '+00:00')`)),
  );
  const offset = `(int(substr(${iso}, -5, 2)) * 60 + int(substr(${iso}, -2))) * if(substr(${iso}, -6, 1) = '-', -1, 1)`;
  return { time: steps.let(`timestamp_millis(unix_millis(try_cast(${iso} AS TIMESTAMP)))`), offset };
}
