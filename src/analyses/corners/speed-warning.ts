import { couldBeCorner } from "../../model/corners.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { conditionName, type Condition } from "../../model/silicon.ts";
import { fixed, percent } from "../../model/words.ts";
import { choiceOf, nearestTo } from "./choose.ts";
import type { DesignMover } from "./design-mover.ts";
import { isWhole } from "./interpolation.ts";
import { unknownOrigin } from "./refusals.ts";
import { otherSpeed, type Predicted, type Silicon } from "./silicon.ts";

export const OTHER_SPEED_CODE = "corner.other-speed";

function speedWords(ratio: number): string {
  if (ratio >= 2) return `${fixed(ratio, 1)} times as slow as`;
  return `${percent(Math.abs(ratio - 1))} ${ratio < 1 ? "faster" : "slower"} than`;
}

function wantedAt(condition: Condition, ratio: number): string {
  return isWhole(condition)
    ? `for a ${ratio < 1 ? "faster" : "slower"} process at ${conditionName(condition)}`
    : "for the silicon's process at the tester's voltage and temperature, and compare with it (--library)";
}

/** Names the imported library that would close most of the gap, else the one to import. */
function hintFor(mover: DesignMover, { condition, results }: Silicon, ratio: number): string {
  const { corners } = mover;
  const report = corners.reportOf(results[0].paths[0].path);
  const origin = corners.originOf(report);
  const otherwise = "If the report's corner is right, compare with it as reported (--as-reported).";
  if (!origin?.isKnown) {
    const { message, hint } = unknownOrigin(report, origin);
    return `${message} ${hint} ${otherwise}`;
  }
  const all = corners.libraries.corners.map(choiceOf);
  const nearest = all.length > 1 ? nearestTo(mover, all, results) : undefined;
  if (!nearest || Math.abs(Math.log(nearest.ratio)) > Math.abs(Math.log(ratio)) / 2)
    return `Import the counterpart of ${origin.library.name} ${wantedAt(condition, ratio)}. ${otherwise}`;
  const { name } = nearest.candidate.exact!;
  return `Of the imported libraries, ${name} is nearest, ${percent(Math.abs(nearest.ratio - 1), 1)} from silicon. If that is the tester's corner, compare with it (--library ${name}).`;
}

/** Says so where silicon's overall speed suggests another corner than the prediction's. */
export function speedWarning(
  mover: DesignMover,
  silicon: Silicon,
  predicted: Predicted,
  isMoved: boolean,
): Diagnostic | undefined {
  const ratio = otherSpeed(silicon.results, predicted);
  if (ratio === undefined || !couldBeCorner(ratio)) return undefined;
  const { voltageV, temperatureC } = silicon.condition;
  const unstated =
    (voltageV ?? temperatureC) === undefined ? " The tester's data gives no voltage or temperature." : "";
  return {
    code: OTHER_SPEED_CODE,
    message: `Silicon is ${speedWords(ratio)} the ${isMoved ? "moved prediction" : "report"}, and nearly every path is off, so it seems to run at another corner.${unstated}`,
    hint: hintFor(mover, silicon, ratio),
  };
}
