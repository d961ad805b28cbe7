// A synthetic log of a made-up shop, in the combined format with nginx's $request_time at the end. Tests, notebooks and
// pictures rely on its exact bytes.
//
// - 100,770 lines: 100,765 rows and 5 lines cut short (every 19,001st).
// - Monday 3 to Sunday 16 March 2025, all at +0100. Nights are quiet, evenings busiest, weekends lighter.
// - The outage: Tuesday 11 March, 14:05 to 14:45. /api/orders/ID answers 503 (943 times) or 504 (373 times, after ten
//   seconds), and retries multiply the traffic. No other request gets either status; 69 stray 500s are spread evenly.
// - The gap: Thursday 6 March, 10:20 to 11:35, has no lines.
// - 2,025 404s, led by /sale/winter-2024 (350), from old links, lost product pictures, crawlers and scanners.
// - Crawlers, scanners and a monitor (HEAD /healthz every ten minutes) are in 192.0.2.0/24. Shoppers are in
//   198.51.100.0/24, 203.0.113.0/24 and 2001:db8::/32.
// - A response without a body (301, 302, 304, HEAD) has the size '-'.
import { type Hit, simulate } from './traffic.js';

const FIRST_DAY = 3;
const LINES_PER_CHUNK = 2000;
const DAMAGED_EVERY = 19_001;

const twoDigits = Array.from({ length: 60 }, (_, number) => String(number).padStart(2, '0'));

function stamp(second: number): string {
  const two = (unit: number, count: number): string => twoDigits[Math.floor(second / unit) % count];
  const day = twoDigits[FIRST_DAY + Math.floor(second / 86_400)];
  return `${day}/Mar/2025:${two(3600, 24)}:${two(60, 60)}:${two(1, 60)} +0100`;
}

function lineOf({ second, client, method, url, status, size, referrer, milliseconds }: Hit): string {
  const protocol = client.host.startsWith('192.') ? 'HTTP/1.1' : 'HTTP/2.0';
  const seconds = `${Math.floor(milliseconds / 1000)}.${String(1000 + (milliseconds % 1000)).slice(1)}`;
  return (
    `${client.host} - ${client.user ?? '-'} [${stamp(second)}] "${method} ${url} ${protocol}" ` +
    `${status} ${size || '-'} "${referrer}" "${client.agent}" ${seconds}`
  );
}

/** The sample's text, in chunks of whole lines. */
export function* sampleLog(): Iterable<string> {
  const hits = simulate();
  for (let start = 0; start < hits.length; start += LINES_PER_CHUNK) {
    const lines = hits.slice(start, start + LINES_PER_CHUNK).map((hit, index) => {
      const line = lineOf(hit);
      return (start + index + 1) % DAMAGED_EVERY === 0 ? line.slice(0, line.indexOf(' HTTP/') + 3) : line;
    });
    yield `${lines.join('\n')}\n`;
  }
}
