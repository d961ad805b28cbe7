import { type Definition, keyedTime, to } from './definition.js';

/** Its text format is combined with a tail, and is in ncsa.ts. */
export const traefikJson: Definition = {
  name: 'traefik-json',
  access: true,
  signature: ['DownstreamStatus'],
  syntax: {
    kind: 'json',
    required: 'DownstreamStatus',
    keys: Object.entries({
      StartLocal: keyedTime,
      StartUTC: keyedTime,
      time: keyedTime,
      ClientHost: to('host', 'host'),
      ClientAddr: to('host', 'host'),
      ClientUsername: to('user'),
      RequestMethod: to('method'),
      RequestPath: to('url', 'url'),
      RequestProtocol: to('protocol'),
      DownstreamStatus: to('status', 'status'),
      DownstreamContentSize: to('size', 'size'),
      request_Referer: to('referrer'),
      'request_User-Agent': to('agent'),
      RequestHost: to('vhost', 'host'),
      'request_X-Forwarded-For': to('forwardedFor'),
      Duration: to('duration', 'duration', { unit: 'ns' }),
      OriginDuration: to('upstreamDuration', 'duration', { unit: 'ns' }),
      RequestContentSize: to('requestSize', 'size'),
      RequestCount: to('requestCount', 'integer'),
      RouterName: to('router'),
      ServiceURL: to('upstream'),
    }),
  },
};
