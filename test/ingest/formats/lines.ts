const raw = String.raw;

export const T = '[03/Feb/2025:10:00:00 +0000]';
export const time = '2025-02-03T10:00:00Z';
export const common = (url = '/a', stamp = T) => `192.0.2.1 - - ${stamp} "GET ${url} HTTP/1.1" 200 7`;
export const hit = (url = '/a', stamp = T) => `${common(url, stamp)} "-" "Heron/1"`;
export const docker = (log: string, stream = 'stdout') =>
  JSON.stringify({ log, stream, time: '2025-02-03T10:00:00.4Z' });

export const alb =
  'h2 2025-02-03T10:00:00.186641Z app/shop/50dc 192.0.2.9:2817 10.0.0.1:80 0.001 1.001 0.002 200 200 34 366 ' +
  raw`"GET https://shop.example.com:443/a?b=1 HTTP/2.0" "Slate 8\" Reader" ECDHE-RSA TLSv1.2 arn:group "Root=1-58" ` +
  '"shop.example.com" "arn:cert" 1 2025-02-03T09:59:59.182000Z "forward" "-" "-" "10.0.0.1:80" "200" "-" "-" TID_12';
export const elb =
  '2025-02-03T10:00:00.000958Z shop 192.0.2.9:2817 10.0.0.1:80 0.000073 0.001048 0.000057 200 200 0 29 ' +
  '"GET http://shop.example.com:80/ HTTP/1.1" "curl/8" - -';
export const nlb =
  'tls 2.0 2025-02-03T10:00:00 net/shop/c6e7 g3d4 192.0.2.9:2817 10.0.0.1:443 5 2 98 246 - arn:cert - ECDHE-RSA tlsv12 - ' +
  'shop.example.com h2 h2 "h2","http/1.1" 2025-02-03T09:59:59';
export const s3 =
  `79a5 pictures ${T} 192.0.2.3 - 3E57 REST.GET.OBJECT a.jpg "GET /pictures/a.jpg HTTP/1.1" 200 - 113 900 70 10 ` +
  '"-" "Heron/1" - s9lz= SigV4 ECDHE-RSA AuthHeader pictures.s3.example.com TLSv1.2 - -';
export const haproxy =
  '192.0.2.2:33317 [03/Feb/2025:10:00:00.655] web~ static/one 10/0/30/69/109 200 2750 - - ---- 1/1/1/1/0 0/0 ' +
  '{shop.example.com|a#7Cb} "GET /a#22b HTTP/1.1"';
export const nginxError =
  '2025/02/03 10:00:00 [error] 31#32: *5 open() "/srv/a" failed (2: No such file or directory), client: 192.0.2.1, ' +
  'server: _, request: "GET /a"b HTTP/1.1", host: "shop.example.com:8080", referrer: "https://example.org/"';
export const apacheError =
  '[Mon Feb 03 10:00:00.902022 2025] [core:error] [pid 35:tid 43] (13)Permission denied: [client 2001:db8::1:5150] ' +
  'AH00132: file permissions deny server access: /srv/a, referer: https://example.org/';
export const caddy = JSON.stringify({
  level: 'info',
  ts: 1738576800.2509,
  msg: 'handled request',
  request: {
    ...{ remote_ip: '10.0.0.1', client_ip: '192.0.2.1', proto: 'HTTP/2.0', method: 'GET', uri: '/a?b=1' },
    ...{ host: 'shop.example.com:443', headers: { 'User-Agent': ['Heron "1"'], Accept: ['text/html', '*/*'] } },
  },
  ...{ user_id: '', duration: 0.0125, size: 7, status: 200 },
});
export const caddyConsole =
  '2025/02/03 10:00:00.250\t\x1b[34mINFO\x1b[0m\thttp.log.access.log0\thandled request\t{"request": {"remote_ip": ' +
  '"192.0.2.1", "remote_port": "4000", "uri": "/a?b=1", "headers": {"User-Agent": ["Heron/1"]}}, "user_id": "", ' +
  '"duration": 0.0125, "size": 7, "status": 200}';
export const traefikJson = JSON.stringify({
  ...{ ClientAddr: '192.0.2.1:4000', ClientHost: '192.0.2.1', ClientUsername: '-', DownstreamContentSize: 7 },
  ...{ DownstreamStatus: 502, Duration: 1964899, OriginDuration: 1500000, RequestMethod: 'GET', RequestPath: '/a?b=1' },
  ...{ StartLocal: '2025-02-03T11:00:00+01:00', 'request_User-Agent': 'Heron/1', time: '2025-02-03T11:00:02+01:00' },
});
export const ingress = `${hit()} 89 0.125 [shop-web-80] [] 10.0.0.5:80, 10.0.0.6:80 0, 7 0.020, 0.100 502, 200 529a0079`;

/** A few lines of each format, with the options that it needs. */
export const examples: Record<string, { lines: string[]; options?: object }> = {
  common: { lines: [common(), `192.0.2.1 - Mira van Tolk ${T} "GET /x">y HTTP/1.0" 404 -`] },
  combined: { lines: [hit(), `${hit()} "203.0.113.7, 198.51.100.7" 0.125`, `${hit()} rt=0.125 urt="0.100" x`] },
  'vhost-combined': { lines: [`shop.example.com:443 ${hit()}`, `shop.example.com 10.0.0.1, 10.0.0.2 ${hit()}`] },
  'ingress-nginx': { lines: [ingress] },
  traefik: { lines: [`${hit()} 262 "web@docker" "http://10.0.0.3:80" 2ms`] },
  'apache-ssl': { lines: [`${T} 192.0.2.1 TLSv1.3 TLS_AES_128 "GET /a HTTP/1.1" 7`] },
  alb: { lines: [alb] },
  elb: { lines: [elb] },
  nlb: { lines: [nlb] },
  s3: { lines: [s3] },
  'haproxy in syslog': { lines: [`Feb  3 10:00:01 kiln haproxy[14]: ${haproxy}`] },
  caddy: { lines: [caddy] },
  'caddy in console': { lines: [caddyConsole] },
  'traefik-json': { lines: [traefikJson] },
  'nginx-error': { lines: [nginxError, 'PHP message: more', nginxError] },
  'apache-error': { lines: [apacheError] },
  syslog: { lines: ['Feb  3 10:00:00 kiln cron[5]: a', '\tb', `<34>1 ${time} kiln su - ID47 [a@1 b="c"] d`] },
  iis: {
    lines: [
      '#Software: Microsoft Internet Information Services 10.0',
      '#Fields: date time c-ip cs-uri-stem cs-uri-query cs(User-Agent) sc-status time-taken',
      '2025-02-03 10:00:00 192.0.2.33 /v x=1 Heron/1+(test) 200 250',
    ],
  },
  cloudfront: {
    lines: [
      '#Fields: date time x-edge-location c-ip cs(User-Agent) sc-status time-taken',
      '2025-02-03\t10:00:00\tZZZ1\t192.0.2.37\tHeron/1%2520(test)\t200\t0.250',
    ],
  },
  zeek: { lines: ['#separator \\x09', '#fields\tts\tuid\tduration', '1738576800.000000\tC1\t0.25'] },
  json: { lines: [`{"ts":"${time}","msg":"a\\n","n":1,"x":{"y":null}}`, '{"n":1.5,"list":[1,{"a":"]"}]}'] },
  logfmt: { lines: [`time=${time} level=info msg="a \\"b\\"" n=1`] },
  csv: { lines: ['Export', 'time,message,n', `${time},"a`, 'b ""c""",1', `${time},d,2`] },
  tsv: { lines: ['time\tstatus\turl', `${time}\t200\t/a`] },
  'combined in docker': { lines: [docker(hit().slice(0, 30)), docker(`${hit().slice(30)}\n`), docker(`${hit()}\n`)] },
  'combined in cri': { lines: [`${time} stdout P ${hit().slice(0, 30)}`, `${time} stdout F ${hit().slice(30)}`] },
  'combined in compose': { lines: [`\x1b[36mfront-1  | \x1b[0m${hit()}`] },
  LogFormat: {
    lines: [`${hit()} 1500`],
    options: { format: '%h %l %u %t "%r" %>s %b "%{Referer}i" "%{User-Agent}i" %D' },
  },
  log_format: {
    lines: ['192.0.2.3 03/Feb/2025:10:00:00 +0000 200 -, 0.020 : 0.100 Heron/1 (a b)'],
    options: { format: '$remote_addr $time_local $status $upstream_response_time $http_user_agent' },
  },
  pattern: {
    lines: [`${time} WARN job=007 took=41`],
    options: { pattern: raw`^(?<time>\S+) (?<level>\w+) job=(?<job>\S+) took=(?<ms>\d+)$` },
  },
};
