/** Drops the last bits, in which floating-point aggregates differ from run to run. Whole numbers stay exact. */
export function rounded(value: number): number {
  return Number.isSafeInteger(value) ? value : Number(value.toPrecision(12));
}

/** Puts commas into the whole part of a number, whatever the machine's locale. */
export function grouped(number: number | bigint | string): string {
  return String(number).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** '1 row', '1,200 rows'. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

const MOST_DECIMALS = 8;

/** Prints a column's numbers with their points in line: four digits of the smallest, and no needless zeros. */
export function alignedDecimals(values: readonly number[]): (value: number) => string {
  const ordinary = (value: number): boolean => value === 0 || (Math.abs(value) >= 1e-6 && Math.abs(value) < 1e15);
  let decimals = 0;
  for (const value of values.filter(ordinary).map(rounded)) {
    const present = String(value).split('.')[1]?.length ?? 0;
    const wanted = Math.max(2, 3 - Math.floor(Math.log10(Math.abs(value))));
    decimals = Math.max(decimals, Math.min(present, wanted, MOST_DECIMALS));
  }
  return (value) => {
    if (!ordinary(value)) return Number.isFinite(value) ? Number(value.toPrecision(4)).toExponential() : String(value);
    const wholeDigits = String(Math.trunc(Math.abs(value))).length;
    return rounded(value).toFixed(Math.max(0, Math.min(decimals, 12 - wholeDigits)));
  };
}
