// The fields of W3C extended logs, as IIS and CloudFront write them.
import { camelCase, Names } from '../names.js';
import type { LogColumn, Target } from '../spec.js';
import { targetColumns } from '../values/convert.js';
import { to } from './definition.js';

/** In lower case. Where two fields have one column, the earlier here gets it. */
const known: Record<string, Target> = {
  date: to('date', 'ignored'),
  time: to('time', 'ignored'),
  'c-ip': to('host', 'host'),
  'c-dns': to('host', 'host'),
  'cs-username': to('user'),
  'cs-method': to('method'),
  'cs-uri-stem': to('url', 'url'),
  'cs-uri': to('url', 'url'),
  'cs-uri-query': to('query'),
  'cs-version': to('protocol'),
  'cs-protocol-version': to('protocol'),
  'sc-status': to('status', 'status'),
  'sc-bytes': to('size', 'size'),
  bytes: to('size', 'size'),
  'cs(referer)': to('referrer'),
  'cs(referrer)': to('referrer'),
  'cs(user-agent)': to('agent', 'text', { escapes: 'plus' }),
  'x-host-header': to('vhost', 'host'),
  'cs-host': to('vhost', 'host'),
  'cs(host)': to('vhost', 'host'),
  'x-forwarded-for': to('forwardedFor', 'text', { escapes: 'plus' }),
  'cs(x-forwarded-for)': to('forwardedFor', 'text', { escapes: 'plus' }),
  'time-taken': to('duration', 'duration', { unit: 'ms' }),
  'time-to-first-byte': to('timeToFirstByte', 'duration', { unit: 's' }),
  'cs-bytes': to('requestSize', 'size'),
  'cs(cookie)': to('cookie', 'text', { escapes: 'plus' }),
  'cs-protocol': to('scheme'),
  'c-port': to('clientPort', 'integer'),
  's-ip': to('serverIp'),
  's-port': to('serverPort', 'integer'),
  's-sitename': to('siteName'),
  's-computername': to('computerName'),
  'sc-substatus': to('substatus', 'integer'),
  'sc-win32-status': to('win32Status', 'integer'),
  'ssl-protocol': to('tlsProtocol'),
  'ssl-cipher': to('tlsCipher'),
};

/** The unit of `time-taken` that each vendor documents, by the `#Software` line. */
export const timeTakenBySoftware: readonly (readonly [RegExp, 's' | 'ms'])[] = [
  [/Microsoft|\bIIS\b|\bSGOS\b/i, 'ms'],
  [/Tomcat|WebLogic/i, 's'],
];

export const isCloudFront = (fields: readonly string[]): boolean => fields.some((field) => field.startsWith('x-edge-'));

export const isWebLog = (fields: readonly string[]): boolean =>
  fields.some((field) => /^(sc-status|cs-uri|cs-method)/i.test(field));

function inCloudFront(target: Target): Target {
  if (target.as === 'duration') return { ...target, unit: 's' };
  if (target.column === 'referrer') return { ...target, escapes: 'percent' };
  return target.escapes ? { ...target, escapes: 'cloudfront' } : target;
}

const storedAs = ({ type, inferred }: LogColumn): string => (inferred ? 'string' : type);

/** A column holds one kind of value, so a later `#Fields` line cannot give it to a field of another kind. */
function besideEarlier(target: Target, earlier: readonly LogColumn[]): Target {
  const [wanted, ...more] = targetColumns(target);
  const rival = more.length === 0 ? earlier.find(({ name }) => name === wanted?.name) : undefined;
  if (!rival || storedAs(rival) === storedAs(wanted)) return target;
  return besideEarlier({ ...target, column: `${target.column}_` }, earlier);
}

export function w3cTargets(fields: readonly string[], earlier: readonly LogColumn[]): Target[] {
  const lower = fields.map((field) => field.toLowerCase());
  const targets = new Map<number, Target>();
  for (const [field, target] of Object.entries(known)) {
    if (!lower.includes(field) || [...targets.values()].some(({ column }) => column === target.column)) continue;
    targets.set(lower.indexOf(field), isCloudFront(fields) ? inCloudFront(target) : target);
  }
  const names = Names.beside(isWebLog(fields), [{ name: 'time' }, ...[...targets.values()].flatMap(targetColumns)]);
  const own = (field: string): Target =>
    to(names.take(camelCase(field.replace(/^x-/, ''))), 'inferred', { dashIsNull: true });
  return lower.map((field, index) => besideEarlier(targets.get(index) ?? own(field), earlier));
}

const before = 'date time s-ip cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip cs(User-Agent)';
const after = 'sc-status sc-substatus sc-win32-status time-taken';

/** For a line that no `#Fields` describes: what IIS logs unless told otherwise, before version 8.5 and since. */
export const iisDefaults = {
  shape:
    /^\d{4}-\d\d-\d\d [\d:]{8} [\da-f.:%]+ [A-Z_-]+ [/*]\S* \S+ \d+ \S+ [\da-f.:%]+ \S+ (?:\S+ )?\d{3} \d+ \d+ \d+ ?$/,
  fields: [`${before} ${after}`, `${before} cs(Referer) ${after}`].map((list) => list.split(' ')),
};
