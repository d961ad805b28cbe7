// The fields of Zeek's tab-separated logs.
import { Names } from '../names.js';
import type { Target } from '../spec.js';
import { targetColumns } from '../values/convert.js';
import { to } from './definition.js';

const escapes = 'backslash';

const inEveryLog = { ts: to('time', 'time'), duration: to('duration', 'duration', { unit: 's' }) };

const inHttpLog = {
  'id.orig_h': to('host'),
  username: to('user', 'text', { escapes }),
  method: to('method', 'text', { escapes }),
  uri: to('url', 'url', { escapes }),
  status_code: to('status', 'status'),
  response_body_len: to('size', 'size'),
  referrer: to('referrer', 'text', { escapes }),
  user_agent: to('agent', 'text', { escapes }),
  host: to('vhost', 'host', { escapes }),
};

export function zeekTargets(fields: readonly string[], isHttp: boolean): Target[] {
  const known = new Map(Object.entries({ ...inEveryLog, ...(isHttp && inHttpLog) }));
  const names = Names.beside(isHttp, [...known.values()].flatMap(targetColumns));
  return fields.map((field) => known.get(field) ?? to(names.take(field), 'inferred', { escapes }));
}
