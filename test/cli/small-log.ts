const line = (host, second, url, status, size) =>
  `${host} - - [03/Feb/2025:10:00:0${second} +0100] "GET ${url} HTTP/1.1" ${status} ${size} "-" "Heron/1"\n`;

/** Five requests: /a three times, then a 404 and a 500. */
export const smallLog = [
  line('192.0.2.1', 0, '/a', 200, 10),
  line('192.0.2.1', 1, '/a', 200, 20),
  line('192.0.2.2', 2, '/a', 200, 30),
  line('192.0.2.2', 3, '/gone', 404, 40),
  line('192.0.2.3', 4, '/api/pay', 500, 50),
].join('');

/** A notebook of code cells. */
export const notebookOf = (...cells: string[]) => cells.map((cell) => `// %%\n${cell}\n`).join('');

export const jsonLines = (text: string) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((each) => JSON.parse(each));
