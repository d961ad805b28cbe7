// What people call the common columns in JSON, logfmt and CSV. Case and punctuation do not count.
import { plainName } from '../names.js';
import type { Target } from '../spec.js';
import { keyedTime, to } from './definition.js';

export interface KeyNames {
  readonly target: Target;
  /** Best first. */
  readonly names: readonly string[];
  /** What nearly all of a key's values must look like. */
  readonly looks?: RegExp;
}

const entry = (target: Target, names: string, looks?: RegExp): KeyNames => ({ target, names: names.split(' '), looks });
const ADDRESSES = /^\[?[\da-f]*[.:][\da-f.:]+(%\w+)?\]?(:\d+)?(,|$)/i;
const AMOUNTS = /^(-|\d+(\.\d+)?([eE][+-]?\d+)?( ?[mnuµμ]?s)?)((, | : )(-|[\d.]+))*$/;
const duration = (column: string, unit: Target['unit'], names: string): KeyNames =>
  entry(to(column, 'duration', { unit }), names, unit ? AMOUNTS : /^[\dhm.]+ ?[mnuµμ]?s$/);

export const timeNames = entry(
  keyedTime,
  'time timestamp timestampms ts datetime timeiso8601 timelocal eventtime logtime starttime asctime date msec t createdat ' +
    'realtimetimestamp timegenerated edgestarttimestamp',
);

/** Not `t` or `msec`, which as often mean something else. */
export const isTimeName = (key: string): boolean =>
  timeNames.names.includes(plainName(key)) && !/^(t|msec)$/i.test(key);

/** A date and a time of day that are logged apart. */
export const dateNames = entry(to('date', 'inferred'), 'date logdate eventdate day', /^(?=.*\d)[^:]{6,}$/);
export const clockNames = entry(timeNames.target, 'time logtime eventtime timestamp', /^\d\d?:\d\d/);

export const messageNames = [
  entry(to('level', 'inferred'), 'level severity lvl loglevel levelname'),
  entry(to('message', 'inferred'), 'message msg'),
];

export const statusNames = entry(
  to('status', 'status'),
  'status statuscode responsestatus responsecode httpstatus httpstatuscode scstatus resstatuscode httprequeststatus ' +
    'httpresponsestatuscode edgeresponsestatus code response',
  /^\d{1,3}(\.0)?$/,
);

export const requestNames = entry(to('request', 'request'), 'request requestline', /^[A-Za-z_-]+ +\S/);

export const urlNames = entry(
  to('url', 'url'),
  'requesturi url requesturl uri requrl httprequestrequesturl urloriginal httpurl clientrequesturi path requestpath ' +
    'urlpath csuristem request',
  /^([/*]|\w+:\/\/)/,
);

/** For logs without a request line, which would tell them. */
export const requestPartNames = [
  entry(
    to('method'),
    'method requestmethod httpmethod verb reqmethod csmethod httprequestmethod httprequestrequestmethod clientrequestmethod',
  ),
  entry(
    to('protocol'),
    'protocol serverprotocol requestprotocol proto httpversion csprotocolversion httprequestprotocol',
    /^HTTP/,
  ),
];

export const queryNames = entry(to('query'), 'query args querystring csuriquery urlquery');

export const accessNames = [
  entry(
    to('host', 'host'),
    'remoteaddr clientip remoteip remoteaddress remotehost clientaddr cip ip ipaddress sourceip reqremoteaddress ' +
      'httprequestremoteip downstreamremoteaddress',
  ),
  entry(to('host', 'host'), 'client fwd host', ADDRESSES),
  entry(to('ident'), 'ident'),
  entry(to('user'), 'remoteuser user username csusername'),
  entry(
    to('size', 'size'),
    'bodybytessent size bytes bytessent responsesize responsebytes bytesout scbytes httpresponsebodybytes ' +
      'httprequestresponsesize edgeresponsebytes',
    /^\d+(\.0)?$/,
  ),
  entry(
    to('referrer'),
    'httpreferer httpreferrer referer referrer csreferer reqheadersreferer httprequestreferer clientrequestreferer',
  ),
  entry(
    to('agent'),
    'httpuseragent useragent agent ua csuseragent reqheadersuseragent useragentoriginal httprequestuseragent clientrequestuseragent',
  ),
  entry(
    to('vhost', 'host'),
    'vhost host httphost servername authority requesthost reqheadershost xhostheader cshost clientrequesthost',
  ),
  entry(to('forwardedFor'), 'httpxforwardedfor xforwardedfor forwardedfor xff'),
  duration('duration', 's', 'requesttime durations durationsec durationseconds'),
  duration('duration', 'ms', 'durationms latencyms responsetimems requesttimems elapsedms timems tookms'),
  duration('duration', 'us', 'durationus latencyus durationusec'),
  duration('duration', 'ns', 'durationns latencyns'),
  duration('duration', undefined, 'duration latency responsetime elapsed took service httprequestlatency'),
  duration('upstreamDuration', 's', 'upstreamresponsetime'),
  duration('upstreamDuration', 'ms', 'upstreamduration upstreamservicetime'),
];

/** Many writers leave out an empty field, so a key may first appear long after the lines that detection reads. */
export const lateKeys = Object.entries({
  http_referer: to('referrer'),
  http_referrer: to('referrer'),
  referer: to('referrer'),
  referrer: to('referrer'),
  http_user_agent: to('agent'),
  user_agent: to('agent'),
  userAgent: to('agent'),
  agent: to('agent'),
  remote_user: to('user'),
  user: to('user'),
  http_x_forwarded_for: to('forwardedFor'),
  upstream_response_time: to('upstreamDuration', 'duration', { unit: 's' }),
});
