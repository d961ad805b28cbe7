// usage: duckdb.mjs LAYOUT PATTERN FILE...   Loads a typed table, then asks the question.
import { createRequire } from 'node:module';

const { DuckDBInstance } = createRequire(import.meta.url)('@duckdb/node-api');
const [layout, pattern, ...paths] = process.argv.slice(2);

const literal = (text) => `'${text.replaceAll("'", "''")}'`;
const files = `[${paths.map(literal)}]`;
const types = { status: 'INTEGER', size: 'BIGINT', duration: 'DOUBLE', time: 'TIMESTAMPTZ' };

function csv(names, options) {
  const columns = names.split(' ').map((name) => `${name}: '${types[name] ?? 'VARCHAR'}'`);
  return `read_csv(${files}, columns = {${columns}}, auto_detect = false, header = false, nullstr = '-', ${options})`;
}

const time = `strptime(stamp || zone, '[%d/%b/%Y:%H:%M:%S%z]') AS time`;
const parts = `split_part(request, ' ', 1) AS method, split_part(request, ' ', 2) AS url, split_part(request, ' ', 3) AS protocol`;
const quoted = `delim = ' ', quote = '"', escape = '\\'`;

const loads = {
  // With no quoted field after it, splitting at every space takes the request apart as well.
  common: `SELECT host, ident, name, ${time}, method[2:] AS method, url, protocol[:-2] AS protocol, status, size
    FROM ${csv('host ident name stamp zone method url protocol status size', `delim = ' ', quote = ''`)}`,
  combined: `SELECT host, ident, name, ${time}, ${parts}, status, size, referrer, agent
    FROM ${csv('host ident name stamp zone request status size referrer agent', quoted)}`,
  custom: `SELECT time, host, ${parts}, status, size, duration FROM ${csv('time host request status size duration', quoted)}`,
  json: `SELECT time_iso8601, remote_addr, ${parts}, status, body_bytes_sent AS size, request_time
    FROM read_ndjson(${files}, columns = {time_iso8601: 'TIMESTAMPTZ', remote_addr: 'VARCHAR', request: 'VARCHAR',
      status: 'INTEGER', body_bytes_sent: 'BIGINT', request_time: 'DOUBLE'})`,
  pattern: `SELECT g.time::TIMESTAMPTZ, g.host, g.method, g.url, g.status::INTEGER AS status, g.size::BIGINT AS size, g.seconds::DOUBLE
    FROM (SELECT regexp_extract(line, ${literal(pattern.replace(/\?<\w+>/g, ''))},
      ['time', 'host', 'method', 'url', 'status', 'size', 'seconds']) AS g FROM ${csv('line', `delim = '\t', quote = ''`)})`,
};

const connection = await (await DuckDBInstance.create()).connect();
await connection.run(`CREATE TABLE logs AS ${loads[layout]}`);
const result = await connection.runAndReadAll('SELECT count(*), sum(size), count_if(status = 404) FROM logs');
console.log(result.getRows()[0].join(' '));
process.exit();
