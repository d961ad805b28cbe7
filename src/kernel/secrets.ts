// Besides `token`, any other parameter of an engine's address is sent as a header, and may be a key too.
const addressParameters = /(?<=sc:\/\/[^\s'"`;]{0,300});[^\s'"`]+/gi;
// Advice on how to write an address must stay readable.
const harmless = /^use_ssl=(true|false)\W*$/i;
const HIDDEN = '***';
// A shorter secret would blank out ordinary words.
const SHORTEST_SECRET = 6;

const secrets = new Set<string>();

/** Notes the engine's token, from the arguments or the environment, so that it is hidden even where it stands alone. */
export function rememberSecrets(args: readonly string[]): void {
  const inArguments = args.map((argument) => /;token=([^;]*)/i.exec(argument)?.[1]);
  for (const token of [...inArguments, process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN?.trim()]) {
    if (token && token.length >= SHORTEST_SECRET) secrets.add(token);
  }
}

/** Whatever is printed as an error, or is kept in history, a notebook or a report, goes through here first. */
export function withoutSecrets(text: string): string {
  let hidden = text;
  for (const secret of secrets) hidden = hidden.replaceAll(secret, HIDDEN);
  return hidden.replace(addressParameters, (parameters) =>
    parameters.replace(/[^;]+/g, (parameter) => (harmless.test(parameter) ? parameter : HIDDEN)),
  );
}
