/** Characters in a row that is put together from several lines. */
export const MAX_RECORD_LENGTH = 4 << 20;
/** Lines in a row that is put together from several. */
export const MAX_RECORD_LINES = 10_000;
export const MAX_JSON_DEPTH = 64;
export const MAX_COLUMNS = 1000;
/** Characters in a JSON or logfmt key, with the keys that it is nested in. */
export const MAX_KEY_LENGTH = 1000;
