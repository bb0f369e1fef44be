/** "1 path", "4,108 paths". */
export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : plural}`;
}

/** A number to a fixed count of decimals, grouped in thousands and never "-0". */
export function fixed(value: number, decimals = 1): string {
  return value.toLocaleString("en-US", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: "negative",
  });
}

/** As `fixed`, with a plus sign where the value is positive. */
export function signed(value: number, decimals = 1): string {
  return `${Number(value.toFixed(decimals)) > 0 ? "+" : ""}${fixed(value, decimals)}`;
}

export function percent(share: number, decimals = 0): string {
  return `${fixed(100 * share, decimals)}%`;
}

/** Decimals that show at least two digits of a small number. */
export function decimalsFor(value: number): number {
  return value === 0 ? 1 : Math.min(Math.max(1 - Math.floor(Math.log10(Math.abs(value))), 0), 4);
}

/** The size of a relative change, without its sign: "18%", "0.52%". */
export function share(relative: number): string {
  return percent(Math.abs(relative), Math.min(decimalsFor(100 * relative), 2));
}

export function slowOrFast(relative: number): string {
  return `${share(relative)} ${relative < 0 ? "fast" : "slow"}`;
}

export function picoseconds(ps: number): string {
  return `${fixed(ps, Math.max(decimalsFor(ps), 1))} ps`;
}

/** A part of a whole. Rounding must not claim all of it, or none. */
export function partOf(share: number, decimals = 0): string {
  const least = 1 / (100 * 10 ** decimals);
  if (share > 1 - least) return `over ${percent(1 - least, decimals)}`;
  return share < least ? `under ${percent(least, decimals)}` : percent(share, decimals);
}

/** "a, b, c and 12 more". */
export function listOf(names: string[], most = 3): string {
  const shown = names.length > most ? [...names.slice(0, most), `${names.length - most} more`] : names;
  return new Intl.ListFormat("en-GB").format(shown);
}

/** Puts "die 2" before "die 10". */
export const naturalOrder = new Intl.Collator("en", { numeric: true }).compare;
