import type { ReactElement } from "react";
import { signedTimeText, timeText } from "../../../src/model/time-scale.ts";
import { fixed, percent } from "../../../src/model/words.ts";
import { MismatchMap } from "../../charts/MismatchMap.tsx";
import { Figures, type Figure } from "../../components/Figures.tsx";
import { FrequencySwitch } from "../../components/FrequencySwitch.tsx";
import { Basis, LeftOut, Warnings } from "../../components/Notices.tsx";
import { ScopeFilter } from "../../components/ScopeFilter.tsx";
import { Screen } from "../../components/Screen.tsx";
import { Loaded } from "../../components/Waiting.tsx";
import type { OutputOf } from "../../state/api.ts";
import { useAnswer } from "../../state/queries.ts";
import { useProject } from "../../state/workbench.ts";
import { DieTable, OutlierNotice, SpeedByWafer, WaferMap } from "./Dies.tsx";
import { MismatchHistogram, RankAgainstRank } from "./PathCharts.tsx";
import { ShmooPlot } from "./ShmooPlot.tsx";
import { SiliconScatter } from "./SiliconScatter.tsx";

function figuresOf({ figures, hasPrediction, condition, prediction }: OutputOf<"correlate">): Figure[] {
  const {
    paths,
    dies,
    measurements,
    meanMismatchPs,
    slope,
    r,
    rankCorrelation,
    dieDeviationPs,
    pathDeviationPs,
    locationR2,
  } = figures;
  return [
    { label: hasPrediction ? "Paths" : "Tests", value: fixed(paths, 0) },
    { label: "Dies", value: fixed(dies, 0) },
    { label: "Measurements", value: fixed(measurements, 0) },
    { label: "Condition", value: condition !== "unstated" && condition },
    {
      label: "Corner alone",
      value: prediction?.gap && signedTimeText(prediction.gap.cornerPs),
      means: "The moved prediction less the report's: the part of the gap that is no fault of silicon.",
    },
    {
      label: "Mean mismatch",
      value: meanMismatchPs !== null && signedTimeText(meanMismatchPs),
      means: "Measured minus predicted, over all measurements. Positive is slow.",
    },
    {
      label: "Slope",
      value: slope !== null && fixed(slope, 3),
      means: "Of the least-squares line of measured against predicted. 1 is ideal.",
    },
    {
      label: "r",
      value: r !== null && fixed(r, 3),
      means: "Pearson's correlation of each path's mean with its prediction.",
    },
    {
      label: "Rank correlation",
      value: rankCorrelation !== null && fixed(rankCorrelation, 3),
      means: "Spearman's: 1 if silicon orders the paths exactly as the prediction does.",
    },
    {
      label: "Die to die",
      value: dieDeviationPs !== null && timeText(dieDeviationPs),
      means:
        "The standard deviation of the dies' speed, on the average path. Each die is judged on the paths that it has.",
    },
    {
      label: "Path to path",
      value: pathDeviationPs !== null && timeText(pathDeviationPs),
      means: "The standard deviation of the paths' mean mismatch: what root causes can explain.",
    },
    {
      label: "Explained by location",
      value: locationR2 !== null && percent(locationR2),
      means: "The share of the path-to-path variance that a quadratic in x and y explains.",
    },
  ];
}

export function CorrelationScreen(): ReactElement {
  const { project, scope } = useProject();
  const query = useAnswer("correlate", { project, scope });
  const shmoo = <ShmooPlot shmoos={useAnswer("shmoos", { project }).data ?? []} />;
  return (
    <Screen
      title="Correlation"
      headline={query.data?.headline}
      actions={
        <>
          <ScopeFilter />
          {query.data?.hasPrediction && <FrequencySwitch />}
        </>
      }
    >
      <Loaded query={query}>
        {(result) => {
          const {
            byPath,
            byDie,
            dieArea,
            hasPrediction,
            leftOut,
            figures: { bounds },
          } = result;
          return (
            <>
              <Basis prediction={result.prediction} />
              <Warnings warnings={result.warnings} />
              <OutlierNotice dies={byDie} />
              <Figures figures={figuresOf(result)} />
              <div className="panels">
                {hasPrediction ? <SiliconScatter {...result} /> : shmoo}
                <MismatchHistogram {...result} />
                {hasPrediction && <RankAgainstRank {...result} />}
                <MismatchMap byPath={byPath} dieArea={dieArea} />
                {byDie.length > 1 && <SpeedByWafer dies={byDie} />}
                <WaferMap dies={byDie} />
                {hasPrediction && shmoo}
              </div>
              <DieTable dies={byDie} />
              <LeftOut
                counts={
                  bounds > 0
                    ? {
                        ...leftOut,
                        "bounds from searches that ran off an end (the diagnosis uses them)": bounds,
                      }
                    : leftOut
                }
              />
            </>
          );
        }}
      </Loaded>
      {query.isError && <div className="panels">{shmoo}</div>}
    </Screen>
  );
}
