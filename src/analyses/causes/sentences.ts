import { familyOf } from "../../features/families.ts";
import type { Cause, DetectionLimit, Region, Unexplained } from "../../model/causes.ts";
import { countOf, fixed, listOf, partOf, percent, signed } from "../../model/words.ts";

const PLURAL_FAMILIES = ["vt", "metal", "via"];
const COMPASS = ["right", "upper right", "top", "upper left", "left", "lower left", "bottom", "lower right"];

/** Decimals that show at least two digits of a small number. */
function decimalsFor(value: number): number {
  return value === 0 ? 1 : Math.min(Math.max(1 - Math.floor(Math.log10(Math.abs(value))), 0), 4);
}

export function share(relative: number): string {
  return percent(Math.abs(relative), Math.min(decimalsFor(100 * relative), 2));
}

export function slowOrFast(relative: number): string {
  return `${share(relative)} ${relative < 0 ? "fast" : "slow"}`;
}

export function picoseconds(ps: number): string {
  return `${fixed(ps, Math.max(decimalsFor(ps), 1))} ps`;
}

export function titleOf(id: string, region?: Region): string {
  if (!region) return familyOf(id)!.describe(id);
  if (region.shape === "gradient") {
    return `A gradient towards the ${COMPASS[Math.round((region.directionDeg ?? 0) / 45) % 8]} of the die`;
  }
  const length = (um: number): string => fixed(um, decimalsFor(region.radiusUm));
  return `The region within ${length(region.radiusUm)}${region.inUserUnits ? "" : " µm"} of (${length(region.xUm)}, ${length(region.yUm)})`;
}

type Unworded = Omit<Cause, "sentence">;

export function claimOf({ family, title, relative, region, occurrence }: Unworded): string {
  if (region)
    return `${title} is ${slowOrFast(relative)} at its ${region.shape === "spot" ? "centre" : "far end"}`;
  if (occurrence === "stage") {
    return `${title} ${PLURAL_FAMILIES.includes(family) ? "are" : "is"} ${slowOrFast(relative)}`;
  }
  if (occurrence !== "path") return `${title} makes a path ${slowOrFast(relative)} for each ${occurrence}`;
  if (family === "coupling") {
    return `${title} ${relative < 0 ? "takes off" : "adds"} ${share(relative)} of its worst case`;
  }
  return `${title} counts for ${share(relative)} ${relative < 0 ? "less" : "more"} than predicted`;
}

export function causeSentence(cause: Unworded): string {
  const { psPerOccurrence, intervalPs, instanceCount, otherEdge, alternatives } = cause;
  const decimals = Math.max(decimalsFor(psPerOccurrence), 1);
  const size = `${signed(psPerOccurrence, decimals)} ps ${cause.occurrence === "path" ? "a path" : "each"}`;
  const interval = intervalPs.map((end) => fixed(end, decimals)).join(" to ");
  const through =
    instanceCount > 0 && cause.family !== "instance" ? `, through ${countOf(instanceCount, "instance")}` : "";
  const sentences = [
    `${claimOf(cause)}: ${size} (${interval}), on ${countOf(cause.paths, "path")}${through}.`,
  ];
  if (!cause.significant) sentences.unshift("Not significant, so this may be noise.");
  else if (otherEdge?.significant) {
    sentences.push(
      `Its ${otherEdge.id.endsWith(":rise") ? "rising" : "falling"} edge is ${slowOrFast(otherEdge.relative)}.`,
    );
  }
  if (cause.flat) sentences.push("That is a flat delay, not a share of each stage.");
  if (alternatives.length > 0) {
    sentences.push(`These paths cannot tell it from ${listOf(alternatives.map(({ title }) => title))}.`);
  }
  return sentences.join(" ");
}

/** A cell that is off in the same way on both edges reads as one finding. */
function leadSentence({ id, title, relative, otherEdge, sentence }: Cause): string {
  if (!otherEdge?.significant || otherEdge.relative * relative < 0) return sentence;
  const [rising, falling] = id.endsWith(":rise")
    ? [relative, otherEdge.relative]
    : [otherEdge.relative, relative];
  const cell = title.slice(0, title.lastIndexOf(" "));
  const way = relative < 0 ? "fast" : "slow";
  return `${cell} is ${way} on both edges: ${share(rising)} rising and ${share(falling)} falling.`;
}

export function headline(significant: Cause[], limits: DetectionLimit[], unexplained: Unexplained): string {
  if (significant.length === 0) {
    const { family, title, relative, psPerOccurrence } = limits[0];
    const subject =
      family === "cell" ? "a typical cell edge that was" : `a typical cause in "${title}" that was`;
    return `No systematic cause found. This data would have shown ${subject} ${share(relative)} off (${picoseconds(psPerOccurrence)}).`;
  }
  const explain = significant.length === 1 ? "explains" : "explain";
  const count = `${countOf(significant.length, "cause")} ${explain} ${partOf(1 - unexplained.share)} of the variance in mismatch.`;
  return `${leadSentence(significant[0])} ${count}`;
}
