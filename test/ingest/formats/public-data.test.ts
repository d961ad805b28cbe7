import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasPublicData, publicData } from '../../support/files.js';
import { read } from './read.js';

const folder = publicData('formats');
const logs = hasPublicData
  ? readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
      (name) => /log(\.\d)?$/.test(name) && /[/\\]/.test(name),
    )
  : [];

/** What Filebeat's expected results call our columns. */
const theirs = {
  status: (event) => event['http.response.status_code'],
  size: (event) => event['http.response.body.bytes'] ?? event['haproxy.bytes_read'],
  method: (event) => event['http.request.method'],
  url: (event) => event['url.original'],
  path: (event) => event['url.path'],
  user: (event) => event['user.name'],
  referrer: (event) => event['http.request.referrer'],
  agent: (event) => event['user_agent.original'],
  level: (event) => event['log.level'],
  pid: (event) => (event['event.module'] === 'haproxy' ? undefined : event['process.pid']),
  message: (event) => event.message,
  duration: (event) =>
    event['event.duration'] / 1e6 || event['nginx.ingress_controller.http.request.time'] * 1000 || undefined,
  // From a forwarded list, Filebeat picks the first public address.
  // One IIS line has its address mangled into a Markdown link.
  host: (event, row) =>
    row.forwardedFor || row.host?.includes('](') ? undefined : (event['source.address'] ?? event['host.hostname']),
  time: (event) => event['@timestamp'] && new Date(event['@timestamp']).toISOString().replace('.000', ''),
};

describe.skipIf(!hasPublicData)('public logs (skipped without them)', () => {
  test.each(logs)('%s', (name) => {
    // Filebeat's tests read times without an offset at -02:00.
    const { rows, rejects } = read(readFileSync(`${folder}/${name}`, 'utf8'), {
      zone: { name: '-02:00', fixedMinutes: -120 },
    });
    expect(rows.length).toBeGreaterThan(0);
    expect(rejects.filter(({ text }) => !name.startsWith('caddy') || text.includes('http.log.access'))).toEqual([]);

    const expected = `${folder}/${name}-expected.json`;
    const events = existsSync(expected) ? JSON.parse(readFileSync(expected, 'utf8')) : rows.map(() => ({}));
    expect(rows).toHaveLength(events.length);
    for (const [index, row] of rows.entries()) {
      for (const [column, pick] of Object.entries(theirs)) {
        const value = pick(events[index], row);
        if (value !== undefined)
          expect.soft(row[column], `${column} of line ${row.line}`).toBe(value === '-' ? null : value);
      }
    }
  });
});
