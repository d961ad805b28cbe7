// AWS load balancers. A step that never happened takes -1 seconds, which reads as null.
import { clientAndPort } from '../layout/addresses.js';
import { noOtherLine } from '../layout/guards.js';
import { either, end, extra, quoted, shaped, spaced, trailing, word } from '../layout/parts.js';
import type { Derived } from '../spec.js';
import type { Definition } from './definition.js';

const steps = ['requestDuration', 'upstreamDuration', 'responseDuration'];
const derived: Derived[] = [{ kind: 'sum', column: 'duration', of: steps }];

const shared = spaced(
  word('time', 'time', { shape: '\\d{4}-[^ ]+' }),
  word('balancer'),
  clientAndPort,
  word('upstream'),
  ...steps.map((column) => word(column, 'duration', { unit: 's', shape: '[\\d.-]+' })),
  word('status', 'status'),
  word('upstreamStatus'),
  word('requestSize', 'size'),
  word('size', 'size'),
  [
    noOtherLine('Z [^ ]+ [^ ]+:\\d+ [^ ]+(?: [\\d.-]+){7} "[^ ]'),
    // The URL is logged as it came, quotes and all.
    either(quoted('request', 'request'), ['"', shaped('.{0,8192}? HTTP/[\\d.]{1,3}', 'request', 'request'), '"']),
  ],
);
// Classic balancers leave the quotes in an agent as they came.
const looseAgent = ['"', shaped('.{0,8192}?(?=" [\\w-]+ (?:-|TLS|SSL))', 'agent'), '"'];
const tls = [
  either(quoted('agent'), looseAgent),
  word('tlsCipher', 'text', { shape: '[\\w-]+' }),
  word('tlsProtocol', 'text', { shape: '[\\w.-]+' }),
];

export const alb: Definition = {
  name: 'alb',
  access: true,
  derived,
  syntax: {
    kind: 'layout',
    layout: [
      ...spaced(
        word('type', 'text', { shape: '[a-z][a-z\\d]*' }),
        shared,
        ...tls,
        word('targetGroup'),
        quoted('traceId'),
      ),
      ...trailing(
        quoted('vhost', 'host'),
        quoted('certificate'),
        word('rulePriority', 'integer'),
        word('requestCreated'),
        ...['actions', 'redirectUrl', 'errorReason', 'upstreams', 'upstreamStatuses'].map((column) => quoted(column)),
        ...['classification', 'classificationReason'].map((column) => quoted(column)),
        word('connectionTraceId'),
        ...['transformedHost', 'transformedUrl', 'transformStatus'].map((column) => quoted(column)),
      ),
      extra,
    ],
  },
};

export const elb: Definition = {
  name: 'elb',
  access: true,
  derived,
  syntax: { kind: 'layout', layout: [...shared, either([end], [' ', ...spaced(...tls), extra])] },
};
