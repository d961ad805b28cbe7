import { accessColumns } from '../../../plan/log-columns.js';
import { UTC } from '../../../plan/zone.js';
import type { Cell, LogColumn, Target, TimeSettings } from '../spec.js';
import { TimeReader } from '../time/reader.js';
import { unescaperFor } from './escapes.js';
import { readDuration, readFloat, readInteger, readSize, readStatus } from './numbers.js';

/** Turns a field's raw text into the values of its columns. Equal texts give equal values. */
export interface Converter {
  readonly columns: readonly LogColumn[];
  /** A value for each of `columns`, in an array that the next call reuses. A time that cannot be read is NaN. */
  convert(text: string): readonly Cell[];
  /** For a status, size or duration: whether text that became null was meant to be a value. */
  readonly isOdd?: (text: string) => boolean;
  /** For a time: tells the latest value's offset, or why it was NaN. */
  readonly times?: TimeReader;
}

const standard = (...names: string[]): LogColumn[] =>
  names.map((name) => accessColumns.find((column) => column.name === name) ?? { name, type: 'string' });

export function targetColumns({ column: name, as }: Target): LogColumn[] {
  switch (as) {
    case 'ignored':
      return [];
    case 'request':
      return standard('request', 'method', 'url', 'protocol', 'path', 'query');
    case 'url':
      return standard('url', 'path', 'query');
    case 'clients':
      return standard('host', 'forwardedFor');
    case 'priority':
      return standard('facility', 'level');
    case 'inferred':
      return [{ name, type: 'null', inferred: true }];
    case 'integer':
      return [{ name, type: 'integer', ...(/^(pid|tid|port|connection)$|(Port|Id)$/.test(name) && { label: 'id' }) }];
    case 'float':
    case 'time':
      return [{ name, type: as }];
    case 'status':
      return [{ name, type: 'integer', label: 'status' }];
    case 'size':
      return [{ name, type: 'integer', unit: 'bytes' }];
    case 'duration':
      return [{ name, type: 'float', unit: 'milliseconds' }];
    default:
      return [{ name, type: 'string' }];
  }
}

const levels = 'emerg alert crit err warning notice info debug'.split(' ');
const facilities = [
  ...'kern user mail daemon auth syslog lpr news uucp cron authpriv ftp ntp audit alert clock'.split(' '),
  ...levels.map((_, index) => `local${index}`),
];

const isAbsent = (text: string): boolean => text === '-' || text === '';

/** A bare IPv6 address keeps its last group: nothing tells that from a port. */
function withoutPort(text: string): string {
  if (!text.includes(':')) return text;
  const parts = /^(?:\[([^\]]*:[^\]]*)\](?::\d+)?|([^:]+|::ffff:[\d.]+\.\d+|(?:[\da-f]+:){7}[\da-f]+):\d+)$/i.exec(
    text,
  );
  return parts ? (parts[1] ?? parts[2]) : text;
}

function splitUrl(url: string | null, out: Cell[], pathAt: number): void {
  const mark = url === null ? -1 : url.indexOf('?');
  out[pathAt] = mark < 0 ? url : url!.slice(0, mark);
  out[pathAt + 1] = mark < 0 ? null : url!.slice(mark + 1);
}

// A lone dash is what load balancers log for no method.
const methodAndSpaces = /(?!- )[A-Za-z_-]+ +(?=[^ ])/y;

function splitRequest(request: string, out: Cell[]): void {
  out.fill(null)[0] = request;
  methodAndSpaces.lastIndex = 0;
  if (!methodAndSpaces.test(request)) return;
  const start = methodAndSpaces.lastIndex;
  const beforeSpaces = (from: number): number => {
    while (request.charCodeAt(from - 1) === 0x20) from--;
    return from;
  };
  let end = beforeSpaces(request.length);
  const lastWord = request.lastIndexOf(' ', end - 1) + 1;
  if (lastWord > start && request.startsWith('HTTP/', lastWord)) {
    out[3] = request.slice(lastWord, end);
    end = beforeSpaces(lastWord);
  }
  out[1] = request.slice(0, beforeSpaces(start));
  splitUrl((out[2] = request.slice(start, end)), out, 4);
}

export const settingsFor = ({ isUtc }: Target, settings: TimeSettings): TimeSettings =>
  isUtc ? { ...settings, zone: UTC } : settings;

export function converterFor(target: Target, settings: TimeSettings): Converter {
  const columns = targetColumns(target);
  const out: Cell[] = columns.map(() => null);
  const unescape = unescaperFor(target.escapes);
  const text = (raw: string): string | null => (isAbsent(raw) ? null : unescape(raw));
  const host = (raw: string): string | null => (isAbsent(raw) ? null : withoutPort(unescape(raw)));
  const several = (fill: (raw: string) => void): Converter => ({ columns, convert: (raw) => (fill(raw), out) });
  const one = (read: (raw: string) => Cell): Converter => ({ columns, convert: (raw) => ((out[0] = read(raw)), out) });
  // -1 and lists of dashes are how servers say that a step never happened.
  const amount = (read: (raw: string) => Cell): Converter => ({
    ...one(read),
    isOdd: (raw) => raw !== '-1' && /[^-,: ]/.test(raw) && read(raw) === null,
  });

  switch (target.as) {
    case 'ignored':
      return { columns, convert: () => out };
    case 'text':
      return one(text);
    case 'verbatim':
      return one(unescape);
    case 'inferred':
      return one(target.dashIsNull ? text : (raw) => (raw === '' ? null : unescape(raw)));
    case 'integer':
      return one(readInteger);

    case 'float':
      return one(readFloat);
    case 'status':
      return amount(readStatus);
    case 'size':
      return amount(readSize);
    case 'duration':
      return amount((raw) => readDuration(unescape(raw), target.unit));
    case 'host':
      return one(host);
    case 'time': {
      const times = new TimeReader(settingsFor(target, settings), target.timeFormat);
      return { ...one((raw) => times.read(unescape(raw))), times };
    }
    case 'clients':
      return several((raw) => {
        out[0] = host(raw.split(',', 1)[0].trim());
        out[1] = text(raw);
      });
    case 'priority':
      return several((raw) => {
        out[0] = facilities[Number(raw) >> 3] ?? null;
        out[1] = levels[Number(raw) & 7];
      });
    case 'url':
      return several((raw) => splitUrl((out[0] = text(raw)), out, 1));
    case 'request':
      return several((raw) => splitRequest(unescape(raw), out));
  }
}
