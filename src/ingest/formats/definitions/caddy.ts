import { type Definition, keyedTime, to } from './definition.js';

export const caddy: Definition = {
  name: 'caddy',
  access: true,
  signature: ['request.uri', 'size', 'ts'],
  syntax: {
    kind: 'json',
    // Its error entries repeat a request and its status, and its other entries are no requests at all.
    required: 'size',
    joinsLists: true,
    keys: Object.entries({
      ts: keyedTime,
      'request.client_ip': to('host', 'host'),
      'request.remote_ip': to('host', 'host'),
      'request.remote_addr': to('host', 'host'),
      user_id: to('user'),
      'request.method': to('method'),
      'request.uri': to('url', 'url'),
      'request.proto': to('protocol'),
      status: to('status', 'status'),
      size: to('size', 'size'),
      'request.headers.Referer': to('referrer'),
      'request.headers.User-Agent': to('agent'),
      'request.host': to('vhost', 'host'),
      'request.headers.X-Forwarded-For': to('forwardedFor'),
      duration: to('duration', 'duration', { unit: 's' }),
      bytes_read: to('requestSize', 'size'),
      msg: to('message'),
    }),
  },
};

/** The console encoder writes the time before the object, where it comes off as a wrapper. */
export const caddyConsole: Definition = {
  ...caddy,
  signature: ['request.uri', 'request.remote_port', 'user_id', 'size'],
};
