import { BlockList } from 'node:net';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/ingest/sample/random.js';
import { openSession, values } from '../support/session.js';

const { frame, F, col } = await openSession();

/** Each case is an input and what the expression makes of it. */
async function expectCases(expression, cases) {
  const inputs = cases.map(([value]) => value);
  const results = await values(frame(inputs.map((value) => ({ value }))).select(expression));
  expect(inputs.map((value, index) => [value, results[index]])).toEqual(cases);
}
const same = (...texts) => texts.map((text) => [text, text]);

test('statusClass', async () => {
  await expectCases(F.statusClass('value'), [
    [100, '1xx'],
    [299, '2xx'],
    [304, '3xx'],
    [499, '4xx'],
    [599, '5xx'],
    [0, null],
    [600, null],
    [null, null],
  ]);
  await expectCases(F.statusClass('value'), [
    ['404', '4xx'],
    ['ok', null],
  ]);
});

test('route folds ids and keeps words', () =>
  expectCases(F.route('value'), [
    ['/u/17/cart', '/u/:id/cart'],
    ['/u/9001/cart?item=4#top', '/u/:id/cart'],
    ['/1/2/3/4/5', '/:id/:id/:id/:id/:id'],
    ['/2025/03/', '/:id/:id/'],
    ['/o/123E4567-e89b-12d3-a456-426614174000/pay', '/o/:id/pay'],
    ['/c/d41d8cd98f00b204e9800998ecf8427e', '/c/:id'],
    ['/c/abcdefab1', '/c/:id'],
    ['/c/abc1234', '/c/:id'],
    ['/e/01ARZ3NDEKTSV4RRFFQ69G5FAV', '/e/:id'],
    ['/7/img/23.JPG', '/:id/img/:id.JPG'],
    ['/search?q=/17/', '/search'],
    ...same(
      '/v2/about',
      '/defaced',
      '/2.0/docs',
      '/api/1.5',
      '/sts-71/',
      '/abc123',
      '/a//b',
      '/',
      '',
      '*',
      '/é/17\n',
      null,
    ),
  ]));

test('extension', () =>
  expectCases(F.extension('value'), [
    ['/a/b.HTML', 'html'],
    ['/a.tar.gz?x=y.z', 'gz'],
    ['/a.7z', '7z'],
    ['/f.woff2#x', 'woff2'],
    ['/cart.jsp;jsessionid=1.a', 'jsp'],
    ['https://example.com/a.png', 'png'],
    ...['https://example.com', '/.env', '/v1.2', '/a.b/', '/a.b/c', '/a.', '/?a.b', null].map((path) => [path, null]),
  ]));

test('queryParam reads URLs and bare queries', async () => {
  await expectCases(F.queryParam('value', 'q'), [
    ['/s?q=caf%C3%A9+press&q=2', 'café press'],
    ['https://example.com/s?a=1&q=1%2B1#q=3', '1+1'],
    ['q=a=b', 'a=b'],
    ['?q=100%', '100%'],
    ['/s?q', ''],
    ['/s?q=&a=1', ''],
    ...['/s?faq=1&qq=2&Q=3', '/s&q=1', 'next=/s?q=1', '/s?next=/s?q=1', '/s#?q=1', null].map((url) => [url, null]),
  ]);
  await expectCases(F.queryParam('value', 'a.b[]'), [
    ['a.b[]=1', '1'],
    ['a.b%5B%5d=2', '2'],
    ['aXb[]=3', null],
  ]);
  expect(() => F.queryParam('value', '')).toThrow(/parameter's name/);
});

test('domain', () =>
  expectCases(F.domain('value'), [
    ['https://WWW.Example.com:8443/a?b=c@d', 'www.example.com'],
    ['http://user:secret@example.org', 'example.org'],
    ['http://[2001:db8::1]:80/', '[2001:db8::1]'],
    ['android-app://com.example.mail/', 'com.example.mail'],
    ['example.net/page', 'example.net'],
    ...['/page?u=http://example.com', 'about:blank', 'file:///a.html', 'not a url', null].map((url) => [url, null]),
  ]));

test('during leaves out the end', async () => {
  const times = frame([0, 1, 2, 3].map((hour) => ({ time: new Date(Date.UTC(2025, 0, 1, hour)) })));
  const period = { start: new Date('2025-01-01T01:00Z'), end: '2025-01-01T03:00Z' };
  expect(await values(times.select(F.during('time', period)))).toEqual([false, true, true, false]);
  expect(() => F.during('time', null)).toThrow(/a row of spikes/);
});

describe('inCidr', () => {
  test('takes both families, and is false for anything else', () =>
    expectCases(F.inCidr('value', '192.0.2.0/24', ['2001:db8::/32', '10.1.2.3']), [
      ...['192.0.2.0', '192.0.2.255', '::ffff:192.0.2.7', '2001:DB8:0:1::9', '2001:db8::1%eth0', '10.1.2.3'].map(
        (host) => [host, true],
      ),
      ...[
        '192.0.3.0',
        '192.0.2.256',
        '192.0.2.1.example.com',
        '192x0x2x1',
        '2001:db9::',
        '10.1.2.30',
        'a:b',
        '',
        null,
      ].map((host) => [host, false]),
    ]));

  test('needs no JavaScript for IPv4 ranges', async () => {
    const inRange = F.inCidr('value', '192.0.2.0/25');
    await expectCases(inRange, [
      ['::FFFF:192.0.2.127', true],
      ['::ffff:192.0.2.128', false],
      ['::1', false],
    ]);
    expect(await frame(['a']).filter(inRange).explain()).not.toContain('JavaScript');
  });

  test("agrees with Node's BlockList at every prefix length, and on long lists", async () => {
    const random = new Random(7);
    const dotted = (bits) => [24, 16, 8, 0].map((shift) => (bits >>> shift) & 255).join('.');
    const base = 0xc633_6455;
    const hosts = Array.from({ length: 200 }, (_, index) =>
      dotted(base ^ (random.between(0, 2 ** 32) >>> (index % 32))),
    );
    const lists = Array.from({ length: 33 }, (_, bits) => [`${dotted(base)}/${bits}`]).concat([
      hosts.slice(0, 40).map((host) => `${host}/30`),
    ]);
    const rows = await frame(hosts)
      .select(...lists.map((ranges, index) => F.inCidr('value', ranges).alias(`in${index}`)))
      .collect();
    lists.forEach((ranges, index) => {
      const list = new BlockList();
      for (const range of ranges) list.addSubnet(range.split('/')[0], Number(range.split('/')[1]));
      expect(
        rows.map((row) => row[`in${index}`]),
        ranges[0],
      ).toEqual(hosts.map((host) => list.check(host)));
    });
  });

  test.each(['192.0.2.0/33', '192.0.2/24', 'example.com', '::/129', 24, undefined])('refuses %s', (range) => {
    expect(() => F.inCidr('value', range)).toThrow(/ranges such as/);
  });
});

test('maskIp lets nothing through that names one client', () =>
  expectCases(F.maskIp('value'), [
    ['192.0.2.77', '192.0.2.0'],
    ['192.0.2.77:5123', '192.0.2.0'],
    ['2001:DB8:00a1:2:3:4:5:6', '2001:db8:a1::'],
    ['[2001:db8::7]:443', '2001:db8::'],
    ['::ffff:192.0.2.77', '::ffff:192.0.2.0'],
    ['fe80::1%eth0', 'fe80::'],
    ['192.0.2.77, 2001:db8:1::2,unknown', '192.0.2.0, 2001:db8:1::, *'],
    ['c-192-0-2-77.pool.example.net', '*.example.net'],
    ['laptop.local', '*.local'],
    ['192.000.002.077', '*'],
    [null, null],
  ]));

test('agents', async () => {
  const firefox = 'Mozilla/5.0 (X11; Linux x86_64; rv:135.0) Gecko/20100101 Firefox/135.0';
  const crawler = 'Mozilla/5.0 (compatible; bingbot/2.0; +https://crawlers.example/about)';
  await expectCases(F.isBot('value'), [
    [firefox, false],
    [crawler, true],
    ['curl/8.5.0', true],
    ['', false],
    [null, false],
  ]);
  await expectCases(F.browser('value'), [
    [firefox, 'Firefox'],
    ['x'.repeat(100_000), null],
    ['', null],
    [null, null],
  ]);
  await expectCases(F.os('value'), [
    [firefox, 'Linux'],
    ['curl/8.5.0', null],
  ]);
});

test('every function takes a column that never held a value', async () => {
  const unary = ['statusClass', 'route', 'extension', 'domain', 'maskIp', 'browser', 'os', 'isBot'];
  const row = await frame([{ a: null }])
    .select(...unary.map((name) => F[name](col('a'))), F.queryParam('a', 'q'), F.inCidr('a', '::/0'))
    .first();
  expect(Object.values(row)).toEqual([null, null, null, null, null, null, null, false, null, false]);
});
