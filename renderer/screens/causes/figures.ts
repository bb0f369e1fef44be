import type { Diagnosis } from "../../../src/app/diagnose.ts";
import { sizeText } from "../../../src/model/cause-evidence.ts";
import { fixed, partOf, percent } from "../../../src/model/words.ts";
import type { Figure } from "../../components/Figures.tsx";

export function figuresOf({
  causes: { paths, dies, speed, spread, unexplained, heldOut },
  svr,
}: Diagnosis): Figure[] {
  return [
    { label: "Paths", value: fixed(paths, 0) },
    { label: "Dies", value: fixed(dies, 0) },
    { label: "Overall speed", value: speed && `${sizeText(speed.relative)} delay`, means: speed?.sentence },
    { label: "Library spread", value: spread && percent(spread.cell, 1), means: spread?.sentence },
    {
      label: "Unexplained",
      value: unexplained && `${fixed(unexplained.afterRmsPs)} ps, ${partOf(unexplained.share)}`,
      means: unexplained?.sentence,
    },
    {
      label: "Held-out error",
      value: heldOut && `${fixed(heldOut.before.rmsPs)} → ${fixed(heldOut.after.rmsPs)} ps`,
      means: heldOut?.sentence,
    },
    {
      label: "SVR held-out R²",
      value: typeof svr?.heldOutR2 === "number" && fixed(svr.heldOutR2, 2),
      means:
        "The share of the differences between paths that the SVR predicts, on paths that it was not fitted to.",
    },
  ];
}
