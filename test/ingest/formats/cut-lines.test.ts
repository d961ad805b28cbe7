// A full disk or a crash cuts a line short, and the next one is written straight after it.
import { expect, test } from 'vitest';
import * as lines from './lines.js';
import { parse, read } from './read.js';

const { common, hit, time } = lines;
const nginx = '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent';

// `untold` matches the stumps after which the whole is a line that a server could have written.
const afterClient = /^[^ ]+ $/;
const inFirstWord = /^[^ ]+$/;

test.each([
  ['common', common(), afterClient],
  ['combined', `${hit()} "203.0.113.7" 0.125`, afterClient],
  ['an ISO time', hit('/a', `[${time}]`), afterClient],
  ['IPv6', hit().replace('192.0.2.1', '2001:db8::17'), /^(2001:|2001:db8:|[^ ]+ )$/],
  ['a named client', hit().replace('192.0.2.1', 'dsl.example.net'), /^[^ ]+ ?$/],
  ['vhost-combined', `shop.example.com:443 ${hit()}`, /^[^ :]+$/],
  ['ingress-nginx', lines.ingress, afterClient],
  ['traefik', lines.examples.traefik.lines[0], afterClient],
  ['apache-ssl', lines.examples['apache-ssl'].lines[0]],
  ['alb', lines.alb, inFirstWord],
  ['elb', lines.elb],
  ['nlb', lines.nlb],
  ['s3', lines.s3, inFirstWord],
  ['haproxy', lines.haproxy],
  ['caddy', lines.caddy],
  ['traefik-json', lines.traefikJson],
  ['LogFormat', common(), undefined, '%h %l %u %t "%r" %>s %b'],
  ['log_format', common(), undefined, nginx],
])('%s: a cut line and the next are no row', (_, line, untold?, format?) => {
  const stumps = Array.from(line, (_, at) => line.slice(0, at + 1)).filter((stump) => !untold?.test(stump));
  const { spec, rows: whole } = read([line], { format });
  expect(whole).toHaveLength(1);
  const { rows } = parse(
    spec,
    stumps.map((stump) => stump + line),
  );
  expect(rows.map((row) => stumps[row.line - 1])).toEqual([]);
});
