import { BRACKETED_TIME, noOtherLine } from '../layout/guards.js';
import { bracketed, either, extra, NUMBER, quotedOrDash, shaped, spaced, trailing, word } from '../layout/parts.js';
import type { Definition } from './definition.js';

// S3 leaves quotes as they came.
const looseRequest = ['"', shaped('.{0,8192}? HTTP/[\\d.]{1,3}', 'request', 'request'), '"'];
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
        [
          noOtherLine(`${BRACKETED_TIME} [^ ]+ [^ ]+ [^ ]+ [A-Z\\d]+\\.[A-Z]`),
          either([quotedOrDash('request', 'request')], looseRequest),
        ],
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
        ...['tlsProtocol', 'accessPoint', 'aclRequired', 'sourceRegion'].map((column) => word(column)),
      ),
      extra,
    ],
  },
};
