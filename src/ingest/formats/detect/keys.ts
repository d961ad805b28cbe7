// Decides which keys of a JSON, logfmt or CSV log fill the common columns.
import { to } from '../definitions/definition.js';
import * as usual from '../definitions/key-names.js';
import { isCloudFront } from '../definitions/w3c.js';
import { excerpt } from '../excerpt.js';
import { rest } from '../layout/parts.js';
import { Names, plainName } from '../names.js';
import type { Derived, Target, TimeSettings } from '../spec.js';
import { TimeReader } from '../time/reader.js';
import { targetColumns } from '../values/convert.js';
import type { Evidence } from './candidate.js';

/** One line's values by key, unescaped. */
export type Values = ReadonlyMap<string, string>;

export interface Mapping {
  readonly access: boolean;
  readonly keys: [key: string, target: Target][];
  readonly derived: Derived[];
  readonly notices: string[];
}

/** Shares out the keys of a sample among columns. */
export class KeyChooser {
  readonly keys: string[];
  private readonly chosen = new Map<string, Target>();

  constructor(private readonly records: readonly Values[]) {
    this.keys = [...new Set(records.flatMap((record) => [...record.keys()]))];
  }

  valuesOf(key: string): string[] {
    return this.records.map((record) => record.get(key) ?? '').filter((value) => value !== '' && value !== '-');
  }

  keysFor(column: string): string[] {
    return [...this.chosen].filter(([, target]) => target.column === column).map(([key]) => key);
  }

  isFree(key: string): boolean {
    return !this.chosen.has(key);
  }

  /** Keys share a column only if no line has both. */
  choose(key: string, target: Target): void {
    const rivals = this.keysFor(target.column);
    const clashes = this.records.some((record) => record.has(key) && rivals.some((rival) => record.has(rival)));
    if (this.isFree(key) && !clashes) this.chosen.set(key, target);
  }

  /** The free keys of those names whose values look right, best first. */
  matching({ names, looks }: usual.KeyNames, share = 0.75): string[] {
    const found = this.keys.filter((key) => this.isFree(key) && names.includes(plainName(key)));
    return found
      .sort((a, b) => names.indexOf(plainName(a)) - names.indexOf(plainName(b)))
      .filter(
        (key) =>
          !looks || this.valuesOf(key).filter((value) => looks.test(value)).length >= this.valuesOf(key).length * share,
      );
  }

  chooseBy(entry: usual.KeyNames, share?: number): void {
    for (const key of this.matching(entry, share)) this.choose(key, entry.target);
  }

  areInMostLines(keys: readonly string[]): boolean {
    return this.records.filter((record) => keys.some((key) => record.get(key))).length * 2 > this.records.length;
  }

  private isFilled(column: string): boolean {
    return this.keysFor(column).some((key) => this.keys.includes(key));
  }

  /** Chooses a key that the sample lacks, if no key of the sample has its column. */
  expect(key: string, target: Target): void {
    const isTaken = this.isFilled(target.column) || this.keys.includes(target.column);
    if (!isTaken && !this.keys.includes(key)) this.chosen.set(key, target);
  }

  /** Behind a proxy, some servers log the whole forwarded list as the client. */
  private withLists(key: string, target: Target): Target {
    const isList = target.column === 'host' && this.valuesOf(key).some((value) => value.includes(','));
    return isList && !this.isFilled('forwardedFor') ? to('host', 'clients') : target;
  }

  /** Every key in the sample's order, the unchosen ones with columns of their own. */
  targets(access: boolean, reserved: readonly string[]): [string, Target][] {
    for (const [key, target] of this.chosen) this.chosen.set(key, this.withLists(key, target));
    const filled = [...[...this.chosen.values()].flatMap(targetColumns), ...reserved.map((name) => ({ name }))];
    const names = Names.beside(access, filled);
    const late = [...this.chosen.keys()].filter((key) => !this.keys.includes(key));
    return [...this.keys, ...late].map((key) => [key, this.chosen.get(key) ?? to(names.take(key), 'inferred')]);
  }
}

/** Whether most of the values have the form of a time, be they ambiguous or impossible. */
function areTimes(values: readonly string[], settings: TimeSettings): boolean {
  const reader = new TimeReader(settings);
  return values.length > 0 && values.filter((value) => reader.partsOf(value)).length * 2 >= values.length;
}

/** The keys of a date and a time of day that are logged apart, and the records with the two joined in the latter. */
export function joinDates(records: readonly Values[]): {
  records: readonly Values[];
  dateKey?: string;
  timeKey?: string;
} {
  const chooser = new KeyChooser(records);
  const [[dateKey], [timeKey]] = [usual.dateNames, usual.clockNames].map((entry) =>
    chooser.matching(entry, 0.5).filter((key) => chooser.valuesOf(key).length > 0),
  );
  if (dateKey === undefined || timeKey === undefined) return { records };
  const join = (record: Values): Values =>
    new Map(record).set(timeKey, `${record.get(dateKey) ?? ''} ${record.get(timeKey) ?? ''}`.trim());
  return { records: records.map(join), dateKey, timeKey };
}

function chooseTime(chooser: KeyChooser, settings: TimeSettings): string[] {
  const named = chooser.matching(usual.timeNames);
  const isTime = (key: string): boolean => areTimes(chooser.valuesOf(key), settings);
  const found = named.filter(isTime);
  // With --time-format, the user has said that there is a time, whatever its name.
  if (found.length === 0 && settings.format) {
    found.push(...chooser.keys.filter((key) => isTime(key) && !areTimes(chooser.valuesOf(key), {})).slice(0, 1));
    found.push(...chooser.keys.filter((key) => isTime(key) && /\D/.test(chooser.valuesOf(key)[0])).slice(0, 1));
  }
  for (const key of found) chooser.choose(key, usual.timeNames.target);
  const [example] = found.length === 0 && /time|date/i.test(named[0] ?? '') ? chooser.valuesOf(named[0]) : [];
  if (example === undefined) return [];
  return [
    `its '${named[0]}' (${excerpt(example)}) is not a time of a known form, and is kept as logged; give --time-format`,
  ];
}

/** Sizes and durations that are written as no server writes them (1,234 or 0,25) must not go missing unnoticed. */
function oddAmounts(chooser: KeyChooser): string[] {
  const amounts = usual.accessNames.filter(({ target }) => target.as === 'size' || target.unit);
  return amounts.flatMap(({ target: { column }, names, looks }) => {
    // The parser itself tells of odd values under a key that was chosen.
    if (chooser.keysFor(column).length > 0) return [];
    const key = chooser.keys.find((each) => names.includes(plainName(each)));
    const odd = key && chooser.valuesOf(key).find((value) => !looks!.test(value));
    return odd ? `its '${key}' holds ${excerpt(odd)}, which is no plain number, so '${column}' has nulls` : [];
  });
}

/** nginx's keys for seconds are borrowed by programs that count in milliseconds. */
function wholeSeconds(chooser: KeyChooser): string[] {
  return chooser.keysFor('duration').flatMap((key) => {
    const values = chooser.valuesOf(key);
    const isDoubtful = plainName(key) === 'requesttime' && values.every((value) => /^\d+$/.test(value));
    return isDoubtful && values.some(Number)
      ? `its '${key}' has only whole numbers, and is taken to be in seconds`
      : [];
  });
}

/** CloudFront's fields keep their unit and their escapes when they are delivered as JSON. */
function chooseCloudFront(chooser: KeyChooser): Derived[] {
  if (!isCloudFront(chooser.keys) || !chooser.keys.includes('sc-status')) return [];
  chooser.choose('time-taken', to('duration', 'duration', { unit: 's' }));
  return Object.entries({ agent: 'cloudfront', referrer: 'percent' } as const).map(([of, escapes]) => ({
    kind: 'details',
    of,
    layout: [rest(of, 'text', { escapes })],
  }));
}

function chooseAccess(chooser: KeyChooser): Pick<Mapping, 'derived' | 'notices'> {
  const named = (name: string): string[] => chooser.keys.filter((key) => key.toLowerCase() === name.toLowerCase());
  chooser.chooseBy(usual.statusNames, 0.5);
  chooser.chooseBy(usual.requestNames, 0.5);
  const hasRequest = chooser.keysFor('request').length > 0;
  if (!hasRequest) [usual.urlNames, ...usual.requestPartNames].forEach((entry) => chooser.chooseBy(entry, 0.5));
  const lacksQuery = !hasRequest && !chooser.keysFor('url').some((key) => chooser.valuesOf(key).join().includes('?'));
  if (lacksQuery) chooser.chooseBy(usual.queryNames);
  const derived: Derived[] = chooser.keysFor('query').length > 0 ? [{ kind: 'joinQuery' }] : [];

  // To nginx, `host` is the virtual host. Where nothing else is the client, it is that.
  const [host] = named('host');
  const hasOtherClient = usual.accessNames.some(
    (entry) => entry.target.column === 'host' && chooser.matching(entry).some((key) => key !== host),
  );
  if (host !== undefined && !hasOtherClient) chooser.choose(host, to('host', 'host'));
  usual.accessNames.forEach((entry) => chooser.chooseBy(entry));
  derived.push(...chooseCloudFront(chooser));
  for (const name of ['method', 'url', 'protocol', 'path', 'query'])
    named(name).forEach((key) => chooser.choose(key, to(name)));

  // What lognb itself saved has its durations in milliseconds.
  const [duration] = named('duration').filter((key) => chooser.isFree(key) && chooser.keysFor('duration').length === 0);
  const isOurs = ['ident', 'referrer', 'agent'].every((name) => chooser.keys.includes(name));
  if (duration !== undefined && isOurs) chooser.choose(duration, to('duration', 'duration', { unit: 'ms' }));
  const notice = `its '${duration}' has no unit and is kept as logged; lognb's own summaries take it for milliseconds`;
  return {
    derived,
    notices: [...oddAmounts(chooser), ...wholeSeconds(chooser), ...(duration !== undefined && !isOurs ? [notice] : [])],
  };
}

export function mapKeys(
  records: readonly Values[],
  { times, reserved }: Evidence,
  late: readonly (readonly [string, Target])[] = [],
): Mapping {
  const chooser = new KeyChooser(records);
  const timeNotices = chooseTime(chooser, times);
  const targets = [usual.requestNames, usual.urlNames].flatMap((entry) => chooser.matching(entry, 0.5));
  const access = chooser.areInMostLines(chooser.matching(usual.statusNames, 0.5)) && chooser.areInMostLines(targets);
  const { derived, notices } = access ? chooseAccess(chooser) : { derived: [], notices: [] };
  if (access) for (const [key, target] of late) chooser.expect(key, target);
  usual.messageNames.forEach((entry) => chooser.chooseBy(entry));
  return { access, keys: chooser.targets(access, reserved), derived, notices: [...timeNotices, ...notices] };
}
