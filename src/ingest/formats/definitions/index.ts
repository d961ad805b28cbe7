import { apacheError } from './apache-error.js';
import { apacheSsl } from './apache-ssl.js';
import { caddy, caddyConsole } from './caddy.js';
import type { Definition } from './definition.js';
import { alb, elb } from './elb.js';
import { haproxy } from './haproxy.js';
import { ncsa } from './ncsa.js';
import { nginxError } from './nginx-error.js';
import { nlb } from './nlb.js';
import { s3 } from './s3.js';
import { syslog } from './syslog.js';
import { traefikJson } from './traefik.js';

/** Of two that fit a sample equally well, the earlier is taken. */
export const definitions: readonly Definition[] = [
  ...[ncsa, alb, elb, nlb, s3, haproxy, apacheSsl, caddy, caddyConsole, traefikJson],
  ...[nginxError, apacheError, syslog],
];
