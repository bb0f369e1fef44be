// The result of the root-cause analysis. It is stored as JSON: every number is finite, what is not known
// is absent, and a path is its number. Mismatch is measured minus predicted, so positive is slow.
// Runs stored in format 4 lack the fields that are marked "since format 5".
import type { PredictionBasis } from "./corners.ts";
import type { Diagnostic } from "./diagnostic.ts";
import type { Box } from "./layout.ts";
import type { Condition } from "./silicon.ts";
import type { Edge } from "./timing.ts";

/** A 95% interval. */
export type Interval = [low: number, high: number];

/** A share of the predicted delay that a cause acts on: 0.2 is 20% slow, -0.1 is 10% fast. */
export interface RelativeSize {
  relative: number;
  relativeInterval: Interval;
}

/** One gate through which a cause acts. Its own size is given where these paths can tell it. */
export interface CauseInstance extends Partial<RelativeSize> {
  instance: string;
  cell: string;
  /** How many measured paths cross it. */
  paths: number;
  xUm?: number;
  yUm?: number;
}

/** Another explanation that the measured paths cannot tell from a cause. */
export interface Alternative {
  id: string;
  title: string;
  /** Its size, if it is the true cause instead. */
  relative: number;
  /** Unmeasured paths on which the two predict different delays, the most telling first. May be empty. */
  separatingPaths: number[];
}

/** The part of the die that a cause acts on. */
export interface Region {
  /**
   * A `spot` fades from its centre as a Gaussian. A `gradient` grows evenly across the die. A `surface` is any
   * other smooth shape, such as a bowl, and has a `grid`.
   */
  shape: "spot" | "gradient" | "surface";
  /** Where the cause has its full size: a spot's centre, a gradient's far end, or a surface's slowest place. */
  xUm: number;
  yUm: number;
  /** A spot's standard deviation (61% of the size is left there), a gradient's length, or half a surface's. */
  radiusUm: number;
  /** The way in which a gradient grows, anticlockwise from the x axis. */
  directionDeg?: number;
  /** The share of the full size at evenly spaced points, as `weights[row][column]` from the lower left. */
  grid?: { bounds: Box; weights: number[][] };
  /** The places come from a user's table, so their unit is whatever that has. */
  inUserUnits?: boolean;
}

/** A cause's size on each wafer, on each lot, or at each voltage and temperature. */
export interface Consistency {
  across: "wafer" | "lot" | "condition";
  /** A condition's group also has its voltage and temperature. */
  groups: (RelativeSize & Condition & { name: string; dies: number })[];
  /** `varies`: the sizes differ by more than noise. `unclear`: the groups are too noisy to tell. */
  verdict: "holds" | "varies" | "unclear";
  sentence: string;
}

export interface Cause extends RelativeSize {
  /**
   * A feature id. A cell is always given by edge. The first region is `location`, later ones
   * `location:2` and so on.
   */
  id: string;
  family: string;
  /** "NAND2_X1 rising". */
  title: string;
  /** "NAND2_X1 rising is 18% slow: +4.1 ps each (3.6 to 4.6), on 812 paths, through 37 instances." */
  sentence: string;
  /** False for a near miss, which noise alone could have produced, and where there is a `doubt`. */
  significant: boolean;
  /**
   * It stands out from the noise, but is no finding. Either the prediction is for another `corner`, which alone
   * could give it, or it is no larger than the prediction's ordinary `spread`. Predictions still use it.
   */
  doubt?: "corner" | "spread";
  /** Where there are several conditions: the one at which it is sized, and those at which it does not act. */
  condition?: string;
  absentAt?: string[];
  /** The size over its standard error. */
  z: number;
  /** What `psPerOccurrence` counts: "stage", "path", or a step of a value such as "10 µm". */
  occurrence: string;
  /** At the prediction's own speed, as is every size here. */
  psPerOccurrence: number;
  intervalPs: Interval;
  /** How many measured paths it acts on. */
  paths: number;
  /** The ids of `alternatives`, the likeliest and simplest first. */
  confoundedWith: string[];
  alternatives: Alternative[];
  /**
   * Parallel lists over the measured paths that it acts on. `relative` times `exposurePs` is what it adds
   * to a path, so `afterPs` plus that product is the path's mismatch with this cause alone left in.
   */
  exposure: { path: number[]; exposurePs: number[] };
  /** The busiest first, 200 at most; for a spot, those within its radius. Empty for a cause that acts on whole paths. */
  instances: CauseInstance[];
  /** How many there are in all. */
  instanceCount: number;
  /** For a cell edge: the same cell's other edge, whether or not that is a cause too. */
  otherEdge?: RelativeSize & { id: string; significant: boolean };
  /** For a cell edge that is off by the same picoseconds at any load. `relative` is then of its mean delay. */
  flat?: true;
  /** For a cell edge whose output slew is off by as much: what that adds to the next stage, over its own part. */
  slewShare?: number;
  /** Its gates are all in the clock tree. A path's `exposurePs` is negative where they clock its endpoint. */
  inClockTree?: true;
  region?: Region;
  /** One entry for each of wafer, lot and condition of which there are two or more. */
  consistency: Consistency[];
}

/** How fast the silicon is as a whole: process and voltage, which no cause explains. */
export interface OverallSpeed extends RelativeSize {
  sentence: string;
  /** Standard deviations of speed, as shares of delay. Each needs two or more of its kind. */
  dieSpread?: number;
  waferSpread?: number;
  lotSpread?: number;
}

/** Whether lots, or the wafers of a lot, differ in overall speed by more than their dies do. */
export interface SpeedComparison {
  across: "lot" | "wafer";
  /** Against the average die. */
  groups: (RelativeSize & { name: string; dies: number })[];
  differs: boolean;
  sentence: string;
}

/** Standard deviations of the random effects, as shares of delay. */
export interface Spread {
  /** Of the library's errors: each cell edge's, shared by all its instances. */
  cell: number;
  /** Of each gate's own error, which is the same on every die. With one die it includes `local`. */
  gate: number;
  /** Of a gate from die to die. */
  local?: number;
  sentence: string;
}

/** How far one cell edge is from the library, apart from any cause. It is shrunk towards zero where data is thin. */
export interface CellError {
  id: string;
  cell: string;
  edge?: Edge;
  relative: number;
  /** As a cause's. */
  slewShare: number;
  standardError: number;
  paths: number;
}

/** A gate that is slow on one die alone. Its delay is taken off that die before causes are searched for. */
export interface DieDefect {
  die: string;
  /** `instance:NAME`. */
  id: string;
  cell: string;
  /** Absent where both edges are slow, or only one is measured. */
  edge?: Edge;
  /** The gates that the measured paths cannot tell from it, the likeliest first. */
  confoundedWith: string[];
  /** At the average die's speed. */
  extraPs: number;
  intervalPs: Interval;
  /** Most of its paths ran off the tester's range, so the delay may be longer. */
  fromBounds?: true;
  z: number;
  /** Where there are several conditions: the one at which it shows most clearly. */
  condition?: string;
  xUm?: number;
  yUm?: number;
  /** Parallel lists over the die's measured paths: how much slower each is than on the other dies. */
  evidence: { path: number[]; predictedPs: number[]; excessPs: number[]; isThrough: boolean[] };
  sentence: string;
}

/** The diagnosis at one voltage and temperature. */
export interface ConditionSummary extends Condition {
  name: string;
  paths: number;
  dies: number;
  prediction?: PredictionBasis;
  speed?: OverallSpeed;
  spread?: Spread;
  /** Kept for the evidence of the causes that are sized here. The first condition's is the analysis's own. */
  mismatch?: PathMismatch;
}

/** The smallest cause in a family that this data would have shown four times out of five. */
export interface DetectionLimit {
  family: string;
  title: string;
  /** How many of the family's features were tried. */
  candidates: number;
  /** For the family's median feature. */
  relative: number;
  psPerOccurrence: number;
  /** For its best-measured feature. */
  bestRelative: number;
}

/** Root mean squares over the measured paths, each averaged over dies, with overall speed taken out. */
export interface Unexplained {
  beforeRmsPs: number;
  afterRmsPs: number;
  /** The share of the mismatch's variance that the causes leave, from 0 to 1. */
  share: number;
  /** What is left, as the noise model splits it: the random offset of each gate, as a share of its delay... */
  gateSigma: number;
  /** ...and what is each path's own, tester noise included. */
  pathSigmaPs: number;
  sentence: string;
}

/** Parallel lists over the measured paths: the robust mean over dies, with each die's speed taken out. */
export interface PathMismatch {
  path: number[];
  predictedPs: number[];
  beforePs: number[];
  /** With the significant causes taken out as well. */
  afterPs: number[];
}

export interface Agreement {
  /** Pearson's r of predicted against measured. Absent where either is constant. */
  r?: number;
  rmsPs: number;
}

/** The prediction alone, and corrected by the causes and the library's errors, on paths whose endpoints the fit did not see. */
export interface HeldOut {
  paths: number;
  endpoints: number;
  /** Both have overall speed taken out. */
  before: Agreement;
  after: Agreement;
  /** The share of these paths that fell inside their 95% prediction interval. */
  coverage: number;
  /** Parallel lists for a chart: the delay measured, and as predicted before and after. */
  points: { path: number[]; measuredPs: number[]; beforePs: number[]; afterPs: number[] };
  /** Says exactly what was held out. */
  sentence: string;
}

/** Parallel lists over the unmeasured paths: launch to capture on the average measured die. */
export interface SiliconPredictions {
  path: number[];
  /** The timing report's, moved to the tester's condition where it can be. */
  predictedPs: number[];
  siliconPs: number[];
  lowPs: number[];
  highPs: number[];
}

/** An unmeasured path that the timing report passes and silicon probably fails. */
export interface PathAtRisk {
  path: number;
  slackPs: number;
  siliconSlackPs: number;
  /** That it fails on the average measured die: over 0.5. */
  probability: number;
}

export interface CauseAnalysis {
  verdict: "causes" | "none" | "cannot-tell";
  /** There is no cause, and moving the prediction to the tester's corner closed most of the gap. */
  gapIsCorner?: true;
  /** The answer, to open a screen or a report with. */
  headline: string;
  /** The significant ones, strongest evidence first, then a few near misses. */
  causes: Cause[];
  /** The clearest first. Since format 5. */
  dieDefects?: DieDefect[];
  /** Every condition that was searched. All else that is not a cause is of the first. Since format 5. */
  conditions?: ConditionSummary[];
  /** Since format 5, where there is a prediction. */
  prediction?: PredictionBasis;
  /** Since format 5, where paths have stages. */
  spread?: Spread;
  calibration?: CellError[];
  /** Since format 5. */
  speedComparisons?: SpeedComparison[];
  /** The measured paths and dies that took part. */
  paths: number;
  dies: number;
  /** How many features were tried, and the highest |z| that any had to reach for that reason. */
  candidates: number;
  thresholdZ: number;
  limits: DetectionLimit[];
  /** Absent without a prediction. */
  speed?: OverallSpeed;
  /** Absent where the verdict is `cannot-tell`. */
  unexplained?: Unexplained;
  mismatch: PathMismatch;
  /** Absent with too few endpoints. */
  heldOut?: HeldOut;
  predictions: SiliconPredictions;
  /** The worst first. */
  atRisk: PathAtRisk[];
  /** The corner analysed, where the reports name corners. */
  corner?: string;
  /** Whether the report's derates and clock uncertainty were taken out of the prediction first. */
  withoutMargin: boolean;
  warnings: Diagnostic[];
}

/** Whether a run was stored in format 4, which always compared silicon with the report's own delays. */
export function predatesCorners({ dieDefects }: CauseAnalysis): boolean {
  return dieDefects === undefined;
}

export const DERATE_TOOLS = ["primetime", "tempus", "opensta"] as const;
export type DerateTool = (typeof DERATE_TOOLS)[number];
