// What a report is made from.
import type { CauseAnalysis } from "../../model/causes.ts";
import type { PredictionBasis } from "../../model/corners.ts";
import type { Scope } from "../../model/dataset.ts";
import type { PathEnds } from "../../model/design.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { ReadNotes } from "../../model/file-content.ts";
import type { Box } from "../../model/layout.ts";
import type { MonitorSelection, MonitorSettings, MonitorStudy } from "../../model/monitors.ts";
import type { RankingSettings } from "../../model/ranking-settings.ts";
import type { RuleAnalysis } from "../../model/rules.ts";
import type { SpeedpathAnalysis, SpeedpathSettings } from "../../model/speedpaths.ts";
import type { Correlation } from "../correlate/correlate.ts";

export interface Run<Settings, Result> {
  /** Absent where the project could not keep it. */
  id?: number;
  /** Files have been imported or removed since. */
  stale: boolean;
  /** A timing report has been removed since. */
  renumbered: boolean;
  parameters: { scope?: Scope; settings: Settings; fromSpeedpaths?: boolean };
  result: Result & Account;
}

/** What an analysis could not use, and what it has to say about its own answer. */
export interface Account {
  leftOut: Record<string, number>;
  warnings: Diagnostic[];
}

export interface InputFile extends ReadNotes {
  name: string;
  format: string;
  holds: string;
  sha256: string;
}

export interface CorrelationFindings extends Correlation, Account {
  condition: string;
  hasPrediction: boolean;
  prediction?: PredictionBasis;
  dieArea?: Box;
}

export type MonitorsRun = Run<MonitorSettings, MonitorSelection & { filtering: { sentence: string } }> & {
  study?: MonitorStudy;
};

/** A project need not have any of the analyses. */
export interface Findings {
  /** That of the correlation. A run that could not be made in it says so. */
  scope: Scope;
  /** Today's paths, in the order of their numbers. */
  paths: PathEnds[];
  files: InputFile[];
  simulated: boolean;
  correlation?: CorrelationFindings;
  /** Why the data gave none. */
  noCorrelation?: string;
  noDiagnosis?: string;
  diagnosis?: Run<
    RankingSettings,
    { causes: CauseAnalysis; rules: RuleAnalysis; condition: string; simulated: boolean; dieArea?: Box }
  >;
  speedpaths?: Run<SpeedpathSettings, SpeedpathAnalysis>;
  monitors?: MonitorsRun;
}
