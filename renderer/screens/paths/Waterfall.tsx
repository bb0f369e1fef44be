import type { Data } from "plotly.js";
import type { ReactElement } from "react";
import { rowAxis } from "../../../src/model/plot.ts";
import { extent } from "../../../src/model/points.ts";
import { signedTimeText, timeText } from "../../../src/model/time-scale.ts";
import { Chart } from "../../charts/Chart.tsx";
import { usePalette } from "../../charts/palette.ts";
import type { OutputOf } from "../../state/api.ts";

export type Breakdown = NonNullable<OutputOf<"pathBreakdown">>;

/** A part runs from one running total to the next. A total starts and ends at itself. */
interface Step {
  label: string;
  fromPs: number;
  toPs: number;
  kind: "total" | "cause" | "other";
}

const ROW_HEIGHT = 22;
/** Room for the figures beside the bars, as a share of what the bars span. */
const ROOM = 0.22;

function stepsOf({ reportedPs, cornerPs, marginPs, causes, speedPs, unexplainedPs, run }: Breakdown): Step[] {
  const steps: Step[] = [];
  let totalPs = reportedPs;
  const addTotal = (label: string): void =>
    void steps.push({ label, fromPs: totalPs, toPs: totalPs, kind: "total" });
  const addPart = (label: string, ps: number | undefined, kind: Step["kind"] = "other"): void => {
    if (ps !== undefined) steps.push({ label, fromPs: totalPs, toPs: (totalPs += ps), kind });
  };
  addTotal("Timing report");
  addPart("Tester's corner", cornerPs);
  addPart("Margin taken out", marginPs);
  if (steps.length > 1) addTotal("Predicted");
  for (const { title, addedPs } of causes) addPart(title, addedPs, "cause");
  addPart("Overall speed", speedPs);
  addPart(run === undefined ? "Not diagnosed" : "Not explained", unexplainedPs);
  addTotal("Measured");
  return steps;
}

/** From the timing report's delay to the measured one, cause by cause. */
export function Waterfall({
  breakdown,
  hasBounds,
}: {
  breakdown: Breakdown;
  hasBounds: boolean;
}): ReactElement {
  const { main, slow, muted, text } = usePalette();
  const steps = stepsOf(breakdown);
  const rows = steps.map((_, i) => i);
  const [lowPs, highPs] = extent(steps.map(({ toPs }) => toPs));
  const spanPs = highPs - lowPs || 1;
  const colorOf = ({ kind, fromPs, toPs }: Step): string =>
    kind !== "cause" ? muted : toPs > fromPs ? slow : main;
  const source =
    breakdown.run === undefined
      ? "To split the mismatch into causes, diagnose with this filter on Root causes."
      : `The causes are those of run ${breakdown.run}, and the measurement is the mean over dies.`;
  return (
    <Chart
      title="From the report to silicon"
      note={`${source}${hasBounds ? " That mean leaves out the searches that ran off their end." : ""}`}
      height={60 + ROW_HEIGHT * steps.length}
      x={{
        title: "Launch to capture (ps)",
        range: [lowPs - 0.02 * spanPs, highPs + ROOM * spanPs],
        zeroline: false,
      }}
      y={rowAxis(steps)}
      traces={[
        {
          type: "scatter",
          mode: "lines",
          x: steps.slice(1).flatMap(({ fromPs }) => [fromPs, fromPs, null]),
          y: rows.slice(1).flatMap((row) => [row - 1, row, null]),
          line: { color: muted, width: 1 },
          hoverinfo: "skip",
        },
        {
          type: "bar",
          orientation: "h",
          base: steps.map(({ fromPs }) => fromPs),
          x: steps.map(({ fromPs, toPs }) => toPs - fromPs),
          y: rows,
          marker: { color: steps.map(colorOf) },
          hoverinfo: "skip",
        } as Data,
        {
          type: "scatter",
          mode: "text+markers",
          x: steps.map(({ fromPs, toPs }) => Math.max(fromPs, toPs)),
          y: rows,
          text: steps.map(
            ({ kind, fromPs, toPs }) =>
              ` ${kind === "total" ? timeText(toPs) : signedTimeText(toPs - fromPs)}`,
          ),
          textposition: "middle right",
          cliponaxis: false,
          marker: {
            color: text,
            symbol: "diamond",
            size: steps.map(({ kind }) => (kind === "total" ? 9 : 0)),
            opacity: 1,
          },
          hoverinfo: "skip",
        },
      ]}
    />
  );
}
