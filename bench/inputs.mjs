// Synthetic logs with skewed hosts and paths, from a fixed seed. The totals are counted as the lines are written.
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, gzipSync } from 'node:zlib';

const START = Date.UTC(2025, 6, 1);
const SPAN = 62 * 86_400_000;
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const WORDS = 'catalogue gallery manuals archive support downloads outdoors kitchen garden journal'.split(' ');
const LINES_PER_WRITE = 10_000;
const ROTATIONS = 8;

function* requests(count) {
  let state = 2025;
  const random = () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
  const any = (list) => list[Math.floor(random() * list.length)];
  const popular = (list) => Math.floor(list.length ** random()) - 1;
  const list = (length, make) => Array.from({ length }, (_, index) => make(index));

  const hosts = list(Math.ceil(count / 22) + 50, (n) =>
    n % 4 ? `dyn${n}.${any(WORDS)}.example.net` : `10.${n >> 16}.${(n >> 8) & 255}.${n & 255}`,
  );
  const paths = list(30_000, (n) => `/${any(WORDS)}/${any(WORDS)}/page-${n}.${any(['html', 'png', 'jpg', 'css'])}`);
  const agents = list(
    2000,
    (n) =>
      `Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/${90 + (n % 40)}.0.${n}.0 Safari/537.36`,
  );
  const online = hosts.slice(0, 40);
  for (let index = 0; index < count; index++) {
    const seat = Math.floor(random() * online.length);
    if (random() < 0.15) online[seat] = random() < 0.7 ? any(hosts) : hosts[popular(hosts)];
    const luck = random();
    const status = luck < 0.9 ? 200 : luck < 0.97 ? 304 : luck < 0.993 ? 302 : luck < 0.9995 ? 404 : 500;
    const page = popular(paths);
    yield {
      index,
      host: online[seat],
      time: START + Math.floor((index / count) * (SPAN / 1000)) * 1000,
      request: `${random() < 0.99 ? 'GET' : 'HEAD'} ${paths[page]}`,
      status,
      size: status === 200 ? 300 + ((page * 6007) % 50_000) : status === 302 ? 90 : 0,
      referrer: random() < 0.3 ? '-' : `https://www.example.org${paths[Math.floor(500 ** random())]}`,
      agent: agents[popular(agents)],
      seconds: (Math.floor(3000 ** random()) / 1000).toFixed(3),
    };
  }
}

const two = (number) => (number < 10 ? '0' : '') + number;
const clock = (date) => `${two(date.getUTCHours())}:${two(date.getUTCMinutes())}:${two(date.getUTCSeconds())}`;

function isoTime(time) {
  const date = new Date(time);
  return `2025-${two(date.getUTCMonth() + 1)}-${two(date.getUTCDate())}T${clock(date)}-04:00`;
}

function common({ host, time, request, status, size }) {
  const date = new Date(time);
  const stamp = `${two(date.getUTCDate())}/${MONTHS[date.getUTCMonth()]}/2025:${clock(date)} -0400`;
  return `${host} - - [${stamp}] "${request} HTTP/1.1" ${status} ${size || '-'}`;
}

const lineWriters = {
  common,
  combined: (hit) => `${common(hit)} "${hit.referrer}" "${hit.agent}"`,
  unique: (hit) =>
    common({ ...hit, request: `${hit.request}?id=${crc32(String(hit.index)).toString(16)}-${hit.index}` }),
  json: ({ time, host, request, status, size, seconds }) =>
    `{"time_iso8601":"${isoTime(time)}","remote_addr":"${host}","request":"${request} HTTP/1.1",` +
    `"status":${status},"body_bytes_sent":${size},"request_time":${seconds}}`,
  custom: ({ time, host, request, status, size, seconds }) =>
    `${isoTime(time)} ${host} "${request} HTTP/1.1" ${status} ${size} ${seconds}`,
};

function writeLines(folder, name, count) {
  const file = join(folder, `${name}.log`);
  const answer = { rows: count, bytes: 0, notFound: 0 };
  let lines = [];
  for (const hit of requests(count)) {
    answer.bytes += hit.size;
    answer.notFound += hit.status === 404;
    if (lines.push(lineWriters[name](hit)) < LINES_PER_WRITE && hit.index < count - 1) continue;
    appendFileSync(file, `${lines.join('\n')}\n`);
    lines = [];
  }
  return { files: [file], textBytes: statSync(file).size, answer };
}

function writeRotated(folder, source) {
  const text = readFileSync(source.files[0]);
  const cut = (part) => (part ? text.indexOf('\n', Math.floor(((text.length - 1) * part) / ROTATIONS)) + 1 : 0);
  const files = Array.from({ length: ROTATIONS }, (_, part) => {
    const file = join(folder, `access.log.${ROTATIONS - part}.gz`);
    writeFileSync(file, gzipSync(text.subarray(cut(part), cut(part + 1))));
    return file;
  });
  return { ...source, files };
}

function writeTenfold(folder, { files, textBytes, answer }) {
  const [text, file] = [readFileSync(files[0]), join(folder, 'tenfold.log')];
  for (let copy = 0; copy < 10; copy++) appendFileSync(file, text);
  const totals = Object.entries(answer).map(([name, total]) => [name, 10 * total]);
  return { files: [file], textBytes: 10 * textBytes, answer: Object.fromEntries(totals) };
}

/** An input's files, the size of its text and its totals. It is written unless an earlier run left it in `root`. */
export function prepareInput(root, name, count) {
  const folder = join(root, `${name}-${count}-${crc32(readFileSync(new URL(import.meta.url)))}`);
  const record = join(folder, 'input.json');
  if (!existsSync(record)) {
    const derive = { gzip: writeRotated, tenfold: writeTenfold }[name];
    const source = derive && prepareInput(root, 'common', count);
    console.error(`Writing the ${name} input...`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(record, JSON.stringify(derive ? derive(folder, source) : writeLines(folder, name, count)));
  }
  return JSON.parse(readFileSync(record, 'utf8'));
}
