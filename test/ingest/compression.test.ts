import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { fileWith } from '../support/files.js';
import { hit, hits, load, open, query } from './support.js';

/** `hits(2)`, as each tool compressed it. */
const twoLines = {
  gzip: gzipSync(hits(2)),
  bzip2: Buffer.from(
    'QlpoOTFBWSZTWdTRS3UAADRfgEAQUAv6sAPARAoSAZAAIABkFVNGkjQ0PUDTQBVUGgAAGgb0tGqqzizekpTEqoQzKS0LLpfGrZhdTGFXhwVdllmyXJk3UhDJ3eUua6osTq05wipaKUrZ0ldoIvHiD18g/F3JFOFCQ1NFLdQ=',
    'base64',
  ),
  xz: Buffer.from(
    '/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4AChAFFdABiOQoh0t0nuvTpvvOHAwUpZ5+fGKqmIWjrgQjB0X6VqVohzUv1kfcYVgjSvo9+7jG508w2eIMQxt2D9Wf7D4Ko0kK+YiFDv+IJwbenic3iAAAAAAABHP75bmi/vLQABbaIBAAAAymNkxbHEZ/sCAAAAAARZWg==',
    'base64',
  ),
  zstd: Buffer.from(
    'KLUv/QRYhQIAIkURGJAp6QAodD8NuiYkhkFttb3TTqK3zIzuAmgUXkKxSKdapQroZwsNr4DQ6VckIFQP/0ffvBlNkuch0uCQDS0tRUvbMoABAgDQSCQVBTOQFCb7',
    'base64',
  ),
};

const joined = (...parts: (Buffer | string)[]) => fileWith(Buffer.concat(parts.map((part) => Buffer.from(part))));

describe.each(Object.entries(twoLines))('%s', (tool, stream) => {
  test('is recognised by content, and every stream in the file is read', async () => {
    const { urls, notices } = await load(joined(stream, stream, Buffer.alloc(8), stream, Buffer.alloc(512)));
    expect(urls).toEqual(['/0', '/1', '/0', '/1', '/0', '/1']);
    expect(notices).toEqual([]);
  });

  test('junk at the end keeps the rows, and warns each time', async () => {
    const path = joined(stream, 'Connection closed by remote host\n');
    for (const { urls, notices } of [await load(path), await load(path)]) {
      expect(urls).toEqual(['/0', '/1']);
      expect(notices).toEqual([expect.stringContaining('not compressed data follows')]);
    }
  });

  test('a cut anywhere keeps whole lines, and warns', async () => {
    for (let length = 1; length < stream.length; length += 11) {
      const { rows, notices } = await load(joined(stream, stream.subarray(0, length)));
      expect(rows.length).toBeGreaterThanOrEqual(2);
      expect(rows.filter(({ agent }) => agent !== 'Heron/1')).toEqual([]);
      expect(notices, `${length} bytes`).toEqual([expect.stringContaining('the rows before that were kept')]);
    }
    await expect(open(joined(stream, stream.subarray(0, -3)), { strict: true })).rejects.toThrow('cut short');
  });

  test('damage is an error, not wrong rows', async () => {
    const damaged = Buffer.from(stream);
    damaged[60] ^= 0x10;
    await expect(open(joined(stream, damaged))).rejects.toThrow(`its ${tool} data is damaged`);
  });

  const large = spawnSync(tool, ['-1c'], { input: hits(40_000) });
  test.skipIf(large.status !== 0)(`many blocks are read in order (needs ${tool})`, async () => {
    const { logs } = await open(joined(large.stdout));
    expect(await query(`SELECT count(*) FROM (${logs.sql}) WHERE url = '/' || (line - 1)`)).toEqual([[40_000]]);
  });
});

test('an empty gzip file beside a full one adds nothing', async () => {
  expect((await load([joined(gzipSync('')), joined(gzipSync(hit('/a')))])).urls).toEqual(['/a']);
});

test('a line that a cut leaves looking whole is a reject', async () => {
  const stored = gzipSync(hits(3), { level: 0 });
  const { urls, rejects } = await load(joined(stored.subarray(0, stored.lastIndexOf(' "-"'))));
  expect(urls).toEqual(['/0', '/1']);
  expect(rejects).toMatchObject([{ line: 3, reason: 'the compressed file ends in the middle of this line' }]);
});

test('a gzip header may have an extra field, a name and a comment', async () => {
  const plain = gzipSync(hit('/a'));
  const header = Buffer.from(plain.subarray(0, 10));
  header[3] = 4 | 8 | 16;
  expect((await load(joined(header, '\x02\0ab', 'name\0', 'comment\0', plain.subarray(10)))).urls).toEqual(['/a']);
});
