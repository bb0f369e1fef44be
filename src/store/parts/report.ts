import { pathNames } from "../../model/names.ts";
import type { ReportedPath, Stage, TimingReport } from "../../model/timing.ts";
import { Table } from "../table.ts";
import type { Part } from "./part.ts";

const reports = new Table<Omit<TimingReport, "paths">>("report", {
  dialect: "plain",
  timeUnit: "plain",
  timeUnitSource: "plain",
  ffPerLoadUnit: "plain",
});

/** `name` is there for people who query the file; it is always derived from the path. */
const paths = new Table<Omit<ReportedPath, "stages"> & { name?: string }>("path", {
  name: "plain",
  label: "plain",
  startpoint: "plain",
  endpoint: "plain",
  endPin: "plain",
  endEdge: "plain",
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
});

const stages = new Table<Stage & { path?: number }>("stage", {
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
  path: "plain",
});

export const reportPart: Part = {
  save(db, sourceId, { report }) {
    if (!report) return;
    reports.insert(db, sourceId, [report]);
    paths.insert(db, sourceId, report.paths, { name: pathNames(report.paths) });
    const path = report.paths.flatMap((own, position) => own.stages.map(() => position));
    stages.insert(
      db,
      sourceId,
      report.paths.flatMap((own) => own.stages),
      { path },
    );
  },

  load(db, sourceId) {
    const [report] = reports.select(db, sourceId);
    if (!report) return {};
    const loaded = paths
      .select(db, sourceId, ["name"])
      .map((path): ReportedPath => ({ ...path, stages: [] }));
    for (const { path, ...stage } of stages.select(db, sourceId)) loaded[path!].stages.push(stage);
    return { report: { ...report, paths: loaded } };
  },
};
