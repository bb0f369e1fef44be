import { cell } from "../../features/cell.ts";
import { causeFamilyOf } from "../../features/families.ts";
import { subjectOf } from "../../features/family.ts";
import type { Cause, CauseAnalysis, Region } from "../../model/causes.ts";
import {
  countOf,
  decimalsFor,
  fixed,
  listOf,
  partOf,
  picoseconds,
  share,
  signed,
  slowOrFast,
} from "../../model/words.ts";

export const GAP_IS_CORNER = "No cause: the gap is the corner.";

const DOUBTS = {
  noise: "Not significant, so this may be noise.",
  corner: "Not a finding, since the other corner alone could give this.",
  spread: "Not a finding, since it is within the prediction's ordinary errors.",
};

const COMPASS = ["right", "upper right", "top", "upper left", "left", "lower left", "bottom", "lower right"];

function regionTitle({ shape, xUm, yUm, radiusUm, directionDeg = 0, inUserUnits }: Region): string {
  if (shape === "surface") return "A smooth surface across the die";
  if (shape === "gradient")
    return `A gradient towards the ${COMPASS[Math.round(directionDeg / 45) % 8]} of the die`;
  const length = (um: number): string => fixed(um, decimalsFor(radiusUm));
  return `The region within ${length(radiusUm)}${inUserUnits ? "" : " µm"} of (${length(xUm)}, ${length(yUm)})`;
}

export function titleOf(id: string, region?: Region, inClockTree?: boolean): string {
  if (region) return regionTitle(region);
  return `${causeFamilyOf(id).describe(id)}${inClockTree ? " in the clock tree" : ""}`;
}

type Unworded = Omit<Cause, "sentence">;

function regionClaim({ shape, xUm, yUm, radiusUm }: Region, relative: number): string {
  if (shape !== "surface")
    return `is ${slowOrFast(relative)} at its ${shape === "spot" ? "centre" : "far end"}`;
  const place = [xUm, yUm].map((um) => fixed(um, decimalsFor(radiusUm))).join(", ");
  return `is ${share(relative)} ${relative < 0 ? "faster" : "slower"} at (${place}) than at its other extreme`;
}

export function claimOf(cause: Unworded): string {
  const { id, title, relative, region, occurrence } = cause;
  const family = causeFamilyOf(id);
  if (region) return `${title} ${regionClaim(region, relative)}`;
  if (family.claim) return `${title} ${family.claim(cause)}`;
  if (family.level === "stage") return `${title} is ${slowOrFast(relative)}`;
  if (family.effect === "slope")
    return `${title} makes a path ${slowOrFast(relative)} for each ${occurrence}`;
  return `${title} counts for ${share(relative)} ${relative < 0 ? "less" : "more"} than predicted`;
}

/** Where a cause acts, and where it is larger than at the condition that it is sized at. */
function conditionSentence({
  consistency,
  condition,
  absentAt = [],
  relative,
}: Unworded): string | undefined {
  const byCondition = consistency.find(({ across }) => across === "condition");
  if (!byCondition || !condition) return undefined;
  const { groups, verdict } = byCondition;
  const acting = groups.filter(({ name }) => !absentAt.includes(name));
  if (absentAt.length > 0) {
    const absent = groups.filter(({ name }) => absentAt.includes(name));
    const isBelow = acting.every((one) => absent.every((other) => one.voltageV! < other.voltageV!));
    const where = isBelow
      ? "It acts only at low voltage. This size is"
      : "It does not act everywhere. This size is";
    return `${where} at ${condition}, and it is absent at ${absentAt.join(" and at ")}.`;
  }
  if (verdict !== "varies") return undefined;
  const largest = acting.reduce((a, b) => (b.relative / relative > a.relative / relative ? b : a));
  return largest.name === condition
    ? `It is largest at ${condition}, where this size is.`
    : `This size is at ${condition}; at ${largest.name} it is ${slowOrFast(largest.relative)}.`;
}

export function causeSentence(cause: Unworded): string {
  const { psPerOccurrence, intervalPs, instanceCount, otherEdge, alternatives, significant, slewShare } =
    cause;
  const decimals = Math.max(decimalsFor(psPerOccurrence), 1);
  const size = `${signed(psPerOccurrence, decimals)} ps ${cause.occurrence === "path" ? "a path" : "each"}`;
  const interval = intervalPs.map((end) => fixed(end, decimals)).join(" to ");
  const isOneGate = instanceCount === 1 && cause.instances[0].instance === subjectOf(cause.id);
  const through = instanceCount > 0 && !isOneGate ? `, through ${countOf(instanceCount, "instance")}` : "";
  return [
    !significant && DOUBTS[cause.doubt ?? "noise"],
    `${claimOf(cause)}: ${size} (${interval}), on ${countOf(cause.paths, "path")}${through}.`,
    conditionSentence(cause),
    significant &&
      otherEdge?.significant &&
      `Its ${otherEdge.id.endsWith(":rise") ? "rising" : "falling"} edge is ${slowOrFast(otherEdge.relative)}.`,
    cause.flat && "That is a flat delay, not a share of each stage.",
    slewShare !== undefined && "That takes its output slew to be off too, which also moves the next stage.",
    alternatives.length > 0 &&
      `These paths cannot tell it from ${listOf(alternatives.map(({ title }) => title))}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** A cell that is off in the same way on both edges reads as one finding. */
function leadSentence({ id, title, relative, otherEdge, sentence }: Cause): string {
  if (!otherEdge?.significant || otherEdge.relative * relative < 0) return sentence;
  const [rising, falling] = id.endsWith(":rise")
    ? [relative, otherEdge.relative]
    : [otherEdge.relative, relative];
  const name = title.replace(/ (rising|falling)/, "");
  const way = relative < 0 ? "fast" : "slow";
  return `${name} is ${way} on both edges: ${share(rising)} rising and ${share(falling)} falling.`;
}

function limitSentence({ limits }: Pick<CauseAnalysis, "limits">): string {
  if (limits.length === 0) return "";
  const [{ family, title, relative, psPerOccurrence }] = limits;
  const subject = family === cell.id ? "a typical cell edge" : `a typical cause in "${title}"`;
  return `This data would have shown ${subject} that was ${share(relative)} off (${picoseconds(psPerOccurrence)}).`;
}

export function headlineOf(analysis: Omit<CauseAnalysis, "headline">): string {
  const { causes, unexplained, prediction, gapIsCorner, dieDefects = [] } = analysis;
  const significant = causes.filter((cause) => cause.significant);
  const badDies = [...new Set(dieDefects.map(({ die }) => die))];
  const explain = significant.length === 1 ? "explains" : "explain";
  const none = prediction?.otherCorner
    ? "No cause can be told from that difference."
    : gapIsCorner
      ? GAP_IS_CORNER
      : "No systematic cause found.";
  return [
    prediction?.otherCorner?.message,
    significant.length > 0
      ? `${leadSentence(significant[0])} ${countOf(significant.length, "cause")} ${explain} ${partOf(1 - unexplained!.share)} of the variance in mismatch.`
      : `${none} ${limitSentence(analysis)}`.trim(),
    badDies.length === 1 && `Die ${badDies[0]} has a defect of its own.`,
    badDies.length > 1 && `${countOf(badDies.length, "die")} have defects of their own.`,
  ]
    .filter(Boolean)
    .join(" ");
}
