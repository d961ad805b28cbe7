import { expect, test } from 'vitest';
import { time } from './lines.js';
import { read } from './read.js';

const log = (path: string, fields: string, ...rows: string[]) => [
  '#separator \\x09',
  ...[
    '#set_separator ,',
    '#empty_field (empty)',
    '#unset_field -',
    `#path ${path}`,
    `#fields ts ${fields}`,
    '#types time',
  ]
    .concat(
      rows.map((row) => `1738576800.000000 ${row}`),
      '#close 2025-02-03-11-00-00',
    )
    .map((line) => line.replaceAll(' ', '\t')),
];
const conn = log('conn', 'id.orig_h duration orig_bytes tunnel_parents', '192.0.2.1 0.25 7 (empty)', '::1 - - a,b');

test('fields have their own names, and a duration is in milliseconds', () => {
  expect(read(conn)).toMatchObject({
    name: 'zeek',
    rows: [
      { time, 'id.orig_h': '192.0.2.1', duration: 250, orig_bytes: 7, tunnel_parents: null },
      { time, 'id.orig_h': '::1', duration: null, orig_bytes: null, tunnel_parents: 'a,b' },
    ],
    rejects: [],
    notices: [],
    skipped: 8,
  });
});

test('http.log is an access log', () => {
  const fields = 'id.orig_h method host uri user_agent response_body_len status_code';
  expect(read(log('http', fields, '192.0.2.1 GET example.com /a?b "caf\\xc3\\xa9\\\\ 5 404'))).toMatchObject({
    spec: { access: true },
    rows: [{ time, host: '192.0.2.1', vhost: 'example.com', path: '/a', agent: '"café\\', size: 5, status: 404 }],
  });
});

test('each #fields line is followed, and a row of another width is a reject', () => {
  const { rows, rejects } = read([...conn, ...log('dns', 'query rcode', 'example.com 0', 'cut', 'a 0 more')]);
  expect(rows[2]).toMatchObject({ time, query: 'example.com', rcode: 0, orig_bytes: null });
  expect(rejects).toMatchObject(
    [/before the field rcode/, /more fields/].map((why) => ({ reason: expect.stringMatching(why) })),
  );
});

test('the separator and the mark for an unset field are those declared', () => {
  const lines = ['#separator \\x7c', '#unset_field|NONE', '#fields|ts|a|b', '1738576800.0|NONE|-'];
  expect(read(lines).rows).toEqual([{ time, a: null, b: '-', line: 4 }]);
});
