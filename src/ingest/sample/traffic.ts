import type { Client, Resource } from './site.js';
import * as site from './site.js';
import { Random } from './random.js';

const DAYS = 14;
const HOUR = 3600;
const DAY = 24 * HOUR;

/** Seconds since the first midnight. */
const moment = (day: number, hour: number, minute: number): number => day * DAY + hour * HOUR + minute * 60;
const gap = [moment(3, 10, 20), moment(3, 11, 35)];
const outage = [moment(8, 14, 5), moment(8, 14, 45)];
const within = ([start, end]: number[], second: number): boolean => second >= start && second < end;

const byHour = [
  22, 14, 10, 9, 10, 16, 30, 52, 74, 90, 98, 104, 110, 108, 104, 100, 100, 106, 116, 124, 118, 94, 62, 36,
];
const byWeekday = [1.1, 1.08, 1.05, 1.02, 0.95, 0.72, 0.8];

export interface Hit {
  readonly second: number;
  readonly client: Client;
  readonly method: string;
  readonly url: string;
  readonly status: number;
  readonly size: number;
  readonly referrer: string;
  readonly milliseconds: number;
}

class Traffic {
  readonly hits: Hit[] = [];
  private readonly random = new Random(0x2545f491);
  private latestOrder = 9000;
  private readonly shoppers = Array.from({ length: 6000 }, (_, index): Client => {
    const v4 = `${index % 2 ? '198.51.100' : '203.0.113'}.${this.random.between(1, 254)}`;
    const v6 = `2001:db8:${this.random.between(1, 0xffff).toString(16)}::${this.random.between(1, 0xfff).toString(16)}`;
    return { host: this.random.chance(0.55) ? v4 : v6, agent: this.random.weighted(site.browsers) };
  });

  minute(start: number): void {
    const { random } = this;
    const hour = (start % DAY) / HOUR;
    const [now, next] = [byHour[Math.floor(hour)], byHour[(Math.floor(hour) + 1) % 24]];
    const level = ((now + (next - now) * (hour % 1)) / 100) * byWeekday[Math.floor(start / DAY) % 7];
    const times = (rate: number, act: (second: number) => void): void => {
      for (let left = Math.floor(rate + random.next()); left > 0; left--) act(start + random.between(0, 59));
    };
    times(0.77 * level, (second) => this.visit(second));
    times(0.5 * level, (second) => this.trackOrder(second));
    // Customers whose order page fails come back to look again.
    if (within(outage, start)) times(5, (second) => this.trackOrder(second));
    times(0.42, (second) => this.crawl(second));
    times(0.003, (second) => this.scan(second));
    if (start % 600 === 0) this.serve(start + 7, site.monitor, site.health);
  }

  private serve(second: number, client: Client, resource: Resource, referrer = '-'): void {
    if (within(gap, second) || second >= DAYS * DAY) return;
    const { url, method = 'GET' } = resource;
    const failed = resource.milliseconds > 30 && this.random.chance(0.0015);
    const [status, size] = failed ? [500, 1530] : [resource.status ?? 200, resource.size];
    const milliseconds = Math.round(status === 504 ? resource.milliseconds : this.random.skewed(resource.milliseconds));
    this.hits.push({ second, client, method, url, status, size, referrer, milliseconds });
  }

  private visit(start: number): void {
    const { random } = this;
    const shopper = random.popular(this.shoppers.length);
    let client = this.shoppers[shopper];
    let referrer = random.weighted(site.referrers);
    let second = start;
    const request = (resource: Resource, after: number): void =>
      this.serve((second += after), client, resource, referrer);

    for (let views = 0; views === 0 || (views < 12 && random.chance(0.6)); views++) {
      const page = site.somePage(random);
      const campaign = referrer.includes('mail.') && !page.url.includes('?') ? '?utm_source=newsletter' : '';
      request({ ...page, url: page.url + campaign }, views && Math.round(random.skewed(35)));
      if (page.status) continue;
      referrer = site.ORIGIN + page.url;
      if (views === 0) {
        const returning = shopper < 600 && random.chance(0.7);
        for (const asset of site.assets)
          request(returning ? { ...asset, status: 304, size: 0 } : asset, random.between(0, 1));
      }
      const id = Number(/^\/products\/(\d+)/.exec(page.url)?.[1]);
      if (!id) continue;
      request(site.picture(id), 0);
      request(site.stock(id), 1);
      if (!random.chance(0.16)) continue;
      request(site.addToCart, random.between(5, 60));
      request(site.cart, random.between(1, 20));
      if (!random.chance(0.45)) continue;
      referrer = site.ORIGIN + site.cart.url;
      if (random.chance(0.2)) request(site.refusedLogIn, random.between(8, 30));
      request(site.logIn, random.between(8, 30));
      client = { ...client, user: `customer${shopper}` };
      request(site.checkout, random.between(30, 150));
      this.fetchOrder(second + 1, client, ++this.latestOrder, referrer);
      return;
    }
  }

  private trackOrder(second: number): void {
    const client = this.shoppers[this.random.popular(this.shoppers.length)];
    this.fetchOrder(second, client, this.latestOrder - this.random.popular(300), `${site.ORIGIN}/account`);
  }

  /** The page's script tries up to eight times. */
  private fetchOrder(start: number, client: Client, id: number, referrer: string): void {
    const { random } = this;
    const order = site.order(id);
    for (let second = start, attempt = 1; attempt <= 8; second += 10 + 2 * attempt++) {
      if (!within(outage, second)) return this.serve(second, client, order, referrer);
      if (random.chance(0.08)) return this.serve(second, client, { ...order, milliseconds: 3000 }, referrer);
      const failure = random.chance(0.7)
        ? { status: 503, size: 197, milliseconds: 2200 }
        : { status: 504, size: 167, milliseconds: 10_000 + random.between(0, 4) };
      this.serve(second, client, { ...order, ...failure }, referrer);
    }
  }

  private crawl(second: number): void {
    const { random } = this;
    const resource = random.weighted<() => Resource>([
      [5, () => site.robots],
      [2, () => site.sitemap],
      [45, () => site.product(random.between(1, site.PRODUCTS))],
      [4, () => site.missing(`/products/${random.between(site.PRODUCTS + 1, site.PRODUCTS + 60)}`)],
      [44, () => site.somePage(random)],
    ])();
    this.serve(second, random.weighted(site.crawlers), resource);
  }

  private scan(start: number): void {
    const { random } = this;
    const client = { host: `192.0.2.${200 + random.popular(40)}`, agent: random.pick(site.scanners) };
    site.probes
      .slice(0, random.between(3, 13))
      .forEach((probe, index) => this.serve(start + 20 * index, client, probe));
  }
}

/** Every request of the two weeks, in order of time. */
export function simulate(): Hit[] {
  const traffic = new Traffic();
  for (let start = 0; start < DAYS * DAY; start += 60) traffic.minute(start);
  return traffic.hits.sort((a, b) => a.second - b.second);
}
