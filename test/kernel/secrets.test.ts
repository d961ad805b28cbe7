import { expect, test } from 'vitest';
import { rememberSecrets, withoutSecrets } from '../../src/kernel/secrets.js';

test("an address's parameters are hidden, but advice on writing one is not", () => {
  expect(withoutSecrets("f('sc://h:1/;use_ssl=true;token=a);x-key=b'); g()")).toBe(
    "f('sc://h:1/;use_ssl=true;***;***'); g()",
  );
  const advice = 'try TLS (sc://h:1/;use_ssl=true)';
  expect(withoutSecrets(advice)).toBe(advice);
});

test('the token of the command line is hidden wherever it stands', () => {
  rememberSecrets(['--engine', 'sc://h:1/;token=two words;use_ssl=true']);
  expect(withoutSecrets('refused two words')).toBe('refused ***');
});
