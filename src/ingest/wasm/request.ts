import { Bytes, SPACE } from './bytes';
import { Column } from './column';

const QUESTION_MARK: u8 = 0x3f;
/** 'HTTP' */
const PROTOCOL: u32 = 0x50545448;
const SLASH: u8 = 0x2f;

function isLetter(byte: u8): bool {
  return (((byte | 0x20) - 0x61) as u8) < 26;
}

export function splitUrl(path: Column, query: Column, row: u32, url: usize, end: usize): void {
  const mark = Bytes.find(QUESTION_MARK, url, end);
  if (mark === end) {
    // The URL is new, so its path most likely is too.
    path.setCode(row, path.dictionary.append(url, (end - url) as u32));
  } else {
    path.setText(row, url, (mark - url) as u32);
    query.setCode(row, query.dictionary.append(mark + 1, (end - mark - 1) as u32));
  }
}

/**
 * Fills method, url, protocol, path and query, which follow one another at `columns`, from a request of three words.
 * Any other request is left to JavaScript.
 */
export function splitRequest(columns: usize, row: u32, text: usize, end: usize): bool {
  const url = Bytes.find(SPACE, text, end) + 1;
  const protocol = Bytes.find(SPACE, url, end) + 1;
  if (url === text + 1 || protocol === url + 1 || protocol + 5 > end) return false;
  if (load<u32>(protocol) !== PROTOCOL || load<u8>(protocol, 4) !== SLASH) return false;
  if (Bytes.find(SPACE, protocol, end) !== end) return false;
  for (let at = text; at < url - 1; at++) if (!isLetter(load<u8>(at))) return false;
  load<Column>(columns).setText(row, text, (url - 1 - text) as u32);
  const urls = load<Column>(columns, 4);
  urls.setCode(row, urls.dictionary.append(url, (protocol - 1 - url) as u32));
  load<Column>(columns, 8).setText(row, protocol, (end - protocol) as u32);
  splitUrl(load<Column>(columns, 12), load<Column>(columns, 16), row, url, protocol - 1);
  return true;
}
