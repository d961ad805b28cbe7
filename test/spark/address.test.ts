import { expect, test } from 'vitest';
import { parseAddress } from '../../src/engine/spark/address.js';
import { UsageError } from '../../src/plan/errors.js';

const environment = { SPARK_CONNECT_AUTHENTICATE_TOKEN: 'from-environment' };

test.each([
  ['sc://spark.example', {}, { target: 'spark.example:15002', tls: false, token: undefined }],
  ['sc://spark.example:443/;use_ssl=TRUE;user_id=a%20b', {}, { target: 'spark.example:443', tls: true, userId: 'a b' }],
  ['sc://spark.example/;token=a=%3B;use_ssl=false', environment, { tls: true, token: 'a=;' }],
  ['sc://127.0.0.1.example', environment, { tls: true, token: 'from-environment' }],
  ['sc://[::1]:7/', environment, { target: '[::1]:7', tls: false, token: 'from-environment' }],
  ['sc://localhost/;X-Cluster=7;token=t', {}, { tls: false, headers: new Map([['x-cluster', '7']]) }],
  ['sc://localhost/;grpc_keepalive_enabled=false', {}, { keepalive: undefined }],
])('%s', (text, variables, expected) => {
  expect(parseAddress(text, variables)).toMatchObject(expected);
});

test.each([
  ...[
    'spark',
    'spark://host/;token=SECRET',
    'sc://host;token=SECRET',
    'sc://SECRET@host',
    'sc://host:0',
    'sc://host/;SECRET',
  ],
  ...[
    'sc://host/;token=SECRET%',
    'sc://host/;token=SECRETé',
    'sc://host/;use_ssl=SECRET',
    'sc://host/;session_id=SECRET',
  ],
])('%s is refused without being repeated', (text) => {
  expect(() => parseAddress(text, {})).toThrow(UsageError);
  expect(() => parseAddress(text, {})).toThrow(/^(?!.*SECRET).*sc:\/\/HOST:PORT/);
});
