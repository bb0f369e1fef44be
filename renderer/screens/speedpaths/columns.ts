import { AT_LEAST, AT_MOST } from "../../../src/model/silicon.ts";
import type { PatternResult, RankedPath } from "../../../src/model/speedpaths.ts";
import { fixed } from "../../../src/model/words.ts";
import type { Column } from "../../components/DataTable.tsx";

export const PATH: Column<{ path: number }> = {
  header: "Path",
  value: (row) => row.path,
  render: (row) => row.path,
  decimals: 0,
  width: 54,
};

export const RANK: Column<RankedPath> = {
  header: "Rank",
  value: (row) => row.rank,
  decimals: 0,
  width: 54,
  means: "On silicon, by the clock period that the path needs. 1 is the slowest.",
};

export const REPORT_RANK: Column<RankedPath> = {
  header: "Report rank",
  value: (row) => row.reportRank,
  decimals: 0,
  width: 100,
  means: "By predicted delay, among the paths that some pattern sensitizes.",
};

export const DELAY: Column<{ delayPs: number }> = {
  header: "Delay (ps)",
  value: (row) => row.delayPs,
  decimals: 1,
  width: 82,
  means: "As learned, from launch to capture.",
};

export const PREDICTED: Column<{ predictedPs: number }> = {
  header: "Predicted (ps)",
  value: (row) => row.predictedPs,
  decimals: 1,
  width: 94,
};

export const CHANCE: Column<RankedPath> = {
  header: "Chance (%)",
  value: (row) => 100 * row.chance,
  decimals: 0,
  width: 90,
  means: "That the path truly is among the top paths, according to the model.",
};

export const PATTERN: Column<PatternResult> = { header: "Pattern", value: (row) => row.name, keepsEnd: true };

export const PERIOD: Column<PatternResult> = {
  header: "Period (ps)",
  value: (row) => row.periodPs,
  render: ({ bound, periodPs }) => `${{ [AT_LEAST]: "≥ ", [AT_MOST]: "≤ " }[bound] ?? ""}${fixed(periodPs)}`,
  decimals: 1,
  width: 94,
  means: "The shortest clock period at which the pattern passes, over the dies.",
};
