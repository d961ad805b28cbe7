// What a client looks like.
import type { Choice, Field, Layout } from '../spec.js';
import { ONE_ADDRESS } from './guards.js';
import { either, shaped } from './parts.js';

export const IPV4 = '\\d{1,3}\\.\\d{1,3}\\.\\d{1,3}\\.\\d{1,3}';
export const IP = `${IPV4}(?::\\d+)?|\\[?[\\da-fA-F]{0,4}:[\\da-fA-F]{0,4}:[\\w:.%\\]]*`;

const GROUPS = '[\\da-f]{1,4}(?::[\\da-f]{1,4})*';
const USUAL = `(?:${IPV4}|[\\w.-]*[A-Za-z]\\d*)(?::\\d+)?|${GROUPS}(?:::(?:${GROUPS})?)?|::1|-`;

/** A field for the client. The byte scanner cannot look ahead, so the usual clients have a shape of their own. */
export const oneClient = (field: Field): Choice =>
  either([{ ...field, shape: USUAL }], [{ ...field, shape: `${ONE_ADDRESS}(?:${field.shape ?? '[^ ]+'})` }]);

/** An address that always has its port, so that the last colon tells them apart even in IPv6. */
export const clientAndPort: Layout = [
  shaped(`${ONE_ADDRESS}[^ ]+(?=:\\d)`, 'host', 'host'),
  ':',
  shaped('\\d+', 'clientPort', 'integer'),
];
