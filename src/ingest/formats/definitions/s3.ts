import { bracketed, either, extra, NUMBER, quotedOrDash, shaped, spaced, trailing, word } from '../layout/parts.js';
import type { Definition } from './definition.js';

// S3 leaves the quotes in an agent as they came.
const looseAgent = ['"', shaped('.{0,8192}?(?=" (?:-|[\\w.]{32})(?![^ ]))', 'agent'), '"'];

export const s3: Definition = {
  name: 's3',
  access: true,
  syntax: {
    kind: 'layout',
    layout: [
      ...spaced(
        word('bucketOwner'),
        word('bucket'),
        bracketed('time', 'time'),
        word('host', 'host'),
        word('user'),
        word('requestId'),
        word('operation'),
        word('key'),
        quotedOrDash('request', 'request'),
        word('status', 'status', { shape: NUMBER }),
        word('errorCode'),
        word('size', 'size'),
        word('objectSize', 'integer'),
        word('duration', 'duration', { unit: 'ms' }),
        word('turnaround', 'duration', { unit: 'ms' }),
        quotedOrDash('referrer'),
        either(looseAgent, [quotedOrDash('agent')]),
      ),
      ...trailing(
        ...['versionId', 'hostId', 'signatureVersion', 'tlsCipher', 'authentication'].map((column) => word(column)),
        word('vhost', 'host'),
        ...['tlsProtocol', 'accessPoint', 'aclRequired'].map((column) => word(column)),
      ),
      extra,
    ],
  },
};
