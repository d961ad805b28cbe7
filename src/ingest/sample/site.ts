// The made-up shop: its pages, and who visits them.
import type { Random, Weighted } from './random.js';

export const ORIGIN = 'https://shop.example.com';
export const PRODUCTS = 240;

export interface Resource {
  readonly url: string;
  readonly size: number;
  /** The median time to serve it. */
  readonly milliseconds: number;
  readonly method?: string;
  readonly status?: number;
}

const at = (url: string, size: number, milliseconds: number, more?: Partial<Resource>): Resource => ({
  url,
  size,
  milliseconds,
  ...more,
});

export const missing = (url: string): Resource => at(url, 1245, 6, { status: 404 });
export const product = (id: number): Resource => at(`/products/${id}`, 18_000 + ((id * 7919) % 9000), 55);
export const order = (id: number): Resource => at(`/api/orders/${id}`, 600 + (id % 900), 70);
export const stock = (id: number): Resource => at(`/api/stock/${id}`, 84 + (id % 9), 18);

/** One product in forty has lost its picture. */
export function picture(id: number): Resource {
  const url = `/images/products/${id}.jpg`;
  return id % 40 === 23 ? missing(url) : at(url, 40_000 + ((id * 104_729) % 180_000), 5);
}

export const assets = [
  at('/static/site.css', 31_877, 2),
  at('/static/app.js', 148_203, 3),
  at('/favicon.ico', 4286, 1),
];
export const robots = at('/robots.txt', 112, 1);
export const sitemap = at('/sitemap.xml', 28_410, 30);
export const health = at('/healthz', 0, 2, { method: 'HEAD' });
export const cart = at('/cart', 9120, 45);
export const addToCart = at('/api/cart', 212, 60, { method: 'POST', status: 201 });
export const checkout = at('/checkout', 0, 420, { method: 'POST', status: 302 });
export const logIn = at('/login', 0, 180, { method: 'POST', status: 302 });
export const refusedLogIn = at('/login', 3310, 180, { method: 'POST', status: 401 });

const categories = ['tents', 'boots', 'backpacks', 'jackets', 'stoves', 'maps', 'lamps', 'sleeping-bags'];
const searches = ['tent', 'rain+jacket', 'boots+42', 'gas+stove', 'head+lamp', 'gift+card', 'caf%C3%A9+press', 'socks'];
const articles = ['packing-light', 'winter-camping', 'choosing-boots', 'ten-coastal-walks', 'mending-a-tent'];
const retired = [
  ...['/sale/winter-2024', '/blog/gear-guide', '/products/old-trail-tent', '/help/returns.html', '/catalogue-2023.pdf'],
  ...['/categories/kayaks', '/stores', '/blog/feed.xml', '/newsletter/march', '/jobs', '/size-chart', '/gift-cards'],
];

const pages: Weighted<(random: Random) => Resource> = [
  [40, (random) => product(1 + random.popular(PRODUCTS))],
  [18, () => at('/', 24_512, 35)],
  [13, (random) => at(`/categories/${random.pick(categories)}`, random.between(30_000, 36_000), 85)],
  [4, (random) => at(`/categories/${random.pick(categories)}?page=${2 + random.popular(4)}`, 29_340, 110)],
  [9, (random) => at(`/search?q=${random.pick(searches)}`, random.between(8000, 30_000), 240)],
  [8, (random) => at(`/blog/${random.pick(articles)}`, 41_206, 28)],
  [2, () => at('/about', 7733, 12)],
  [1.5, () => at('/shop', 0, 2, { status: 301 })],
  [3, (random) => missing(random.pick(retired))],
  [0.25, () => at('/downloads/catalogue.pdf', 8_412_990, 1400)],
];

export const somePage = (random: Random): Resource => random.weighted(pages)(random);

export const probes = [
  ...['/wp-login.php', '/.env', '/xmlrpc.php', '/.git/config', '/phpmyadmin/', '/config.json', '/backup.zip'].map(
    missing,
  ),
  at('/admin', 564, 3, { status: 403 }),
  ...['/wp-admin/', '/server-status', '/old/', '/cgi-bin/test.cgi', '/actuator/health'].map(missing),
];

export const referrers: Weighted<string> = [
  [38, '-'],
  [36, 'https://search.example/'],
  [10, 'https://social.example/'],
  [7, 'https://forum.example.org/t/best-tents/4417'],
  [5, 'https://news.example.net/outdoors'],
  [4, 'https://mail.example.net/'],
];

const webKit = 'AppleWebKit/537.36 (KHTML, like Gecko)';
const safari = 'AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.3';
const windows = 'Mozilla/5.0 (Windows NT 10.0; Win64; x64';

export const browsers: Weighted<string> = [
  [26, `${windows}) ${webKit} Chrome/133.0.0.0 Safari/537.36`],
  [22, `Mozilla/5.0 (Linux; Android 10; K) ${webKit} Chrome/133.0.0.0 Mobile Safari/537.36`],
  [20, `Mozilla/5.0 (iPhone; CPU iPhone OS 18_3 like Mac OS X) ${safari} Mobile/15E148 Safari/604.1`],
  [8, `Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) ${safari} Safari/605.1.15`],
  [7, `Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) ${webKit} Chrome/132.0.0.0 Safari/537.36`],
  [8, `${windows}) ${webKit} Chrome/133.0.0.0 Safari/537.36 Edg/133.0.0.0`],
  [6, `${windows}; rv:135.0) Gecko/20100101 Firefox/135.0`],
  [3, 'Mozilla/5.0 (X11; Linux x86_64; rv:135.0) Gecko/20100101 Firefox/135.0'],
];

export interface Client {
  readonly host: string;
  readonly agent: string;
  readonly user?: string;
}

const crawler = (last: number, name: string): Client => ({
  host: `192.0.2.${last}`,
  agent: `Mozilla/5.0 (compatible; ${name}; +https://crawlers.example/about)`,
});

export const crawlers: Weighted<Client> = [
  [30, crawler(10, 'Googlebot/2.1')],
  [18, crawler(11, 'Googlebot/2.1')],
  [24, crawler(20, 'bingbot/2.0')],
  [18, crawler(30, 'AhrefsBot/7.0')],
  [10, crawler(40, 'YandexBot/3.0')],
];

export const monitor: Client = { host: '192.0.2.2', agent: 'curl/8.5.0' };
export const scanners = ['python-requests/2.32.3', 'Go-http-client/1.1', '-'];
