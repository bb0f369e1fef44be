import { pathNames } from "../../model/names.ts";
import {
  type ClockEdge,
  mapStages,
  type ReportedPath,
  type Stage,
  type TimingReport,
} from "../../model/timing.ts";
import { Table } from "../table.ts";
import type { Part } from "./part.ts";

const reports = new Table<Omit<TimingReport, "paths">>("report", {
  dialect: "plain",
  timeUnit: "plain",
  timeUnitSource: "plain",
  ffPerLoadUnit: "plain",
});

/** Stages are positions in that table. `name` is there for people who query the file, and is never read. */
interface PathRow extends Omit<ReportedPath, "stages" | "launch" | "capture"> {
  name?: string;
  stages: number[];
  launch?: ClockEdge<number>;
  capture?: ClockEdge<number>;
}

const paths = new Table<PathRow>("path", {
  name: "plain",
  label: "plain",
  startpoint: "plain",
  endpoint: "plain",
  endPin: "plain",
  endEdge: "plain",
  endCell: "plain",
  endSlewPs: "plain",
  type: "plain",
  group: "plain",
  corner: "plain",
  launch: "json",
  capture: "json",
  periodPs: "plain",
  inputDelayPs: "plain",
  arrivalPs: "plain",
  slackPs: "plain",
  violated: "flag",
  setupPs: "plain",
  uncertaintyPs: "plain",
  predictedPs: "plain",
  exclusion: "plain",
  stages: "json",
});

const stages = new Table<Stage>("stage", {
  instance: "plain",
  cell: "plain",
  inputPin: "plain",
  outputPin: "plain",
  inputEdge: "plain",
  edge: "plain",
  cellPs: "plain",
  wirePs: "plain",
  inputSlewPs: "plain",
  slewPs: "plain",
  load: "plain",
  fanout: "plain",
  net: "plain",
  derate: "plain",
  crosstalkPs: "plain",
  xUm: "plain",
  yUm: "plain",
});

export const reportPart: Part = {
  save(db, sourceId, { report }) {
    if (!report) return;
    reports.insert(db, sourceId, [report]);
    const positions = new Map<Stage, number>();
    const positionOf = (stage: Stage): number =>
      positions.get(stage) ?? positions.set(stage, positions.size).size - 1;
    const names = pathNames(report.paths);
    paths.insert(
      db,
      sourceId,
      report.paths.map((path, i) => ({ ...mapStages(path, positionOf), name: names[i] })),
    );
    stages.insert(db, sourceId, [...positions.keys()]);
  },

  load(db, sourceId) {
    const [report] = reports.select(db, sourceId);
    if (!report) return {};
    const shared = stages.select(db, sourceId);
    const loaded = paths
      .select(db, sourceId, ["name"])
      .map((path) => mapStages(path, (position: number) => shared[position]));
    return { report: { ...report, paths: loaded } };
  },
};
