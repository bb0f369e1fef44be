/** The work behind every command that gives JSON. Each is loaded when it is asked for, so that it starts quickly. */
export const ANSWERERS = {
  inspect: async () => (await import("./import.ts")).answerInspect,
  import: async () => (await import("./import.ts")).answerImport,
  status: async () => (await import("./import.ts")).answerStatus,
  remove: async () => (await import("./import.ts")).answerRemove,
  corners: async () => (await import("./predict.ts")).answerCorners,
  correlate: async () => (await import("./correlate.ts")).answerCorrelate,
  predict: async () => (await import("./predict.ts")).answerPredict,
  diagnose: async () => (await import("./diagnose.ts")).answerDiagnose,
  demo: async () => (await import("./demo.ts")).answerDemo,
  filter: async () => (await import("./filter.ts")).answerFilter,
  select: async () => (await import("./select.ts")).answerSelect,
  speedpaths: async () => (await import("./speedpaths.ts")).answerSpeedpaths,
  patterns: async () => (await import("./speedpaths.ts")).answerPatterns,
  retime: async () => (await import("./retime.ts")).answerRetime,
  cone: async () => (await import("./cone.ts")).answerCone,
  runs: async () => (await import("./runs.ts")).answerRuns,
  compare: async () => (await import("./runs.ts")).answerCompare,
  export: async () => (await import("./export.ts")).answerExport,
  report: async () => (await import("./report.ts")).answerReport,
};

export type CommandName = keyof typeof ANSWERERS;
type AnswererOf<Name extends CommandName> = Awaited<ReturnType<(typeof ANSWERERS)[Name]>>;
export type OptionsOf<Name extends CommandName> = Parameters<AnswererOf<Name>>[0];
export type AnswerOf<Name extends CommandName> = Awaited<ReturnType<AnswererOf<Name>>>;
export type JsonOf<Name extends CommandName> = AnswerOf<Name>["json"];
