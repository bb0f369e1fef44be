import type { TimeUnit } from "./units.ts";

export type Edge = "rise" | "fall";

/**
 * One cell that a transition crosses, with the net that it drives. What was not printed is absent.
 * Paths share the object where they have equal stages, so it is never changed.
 */
export interface Stage {
  instance: string;
  cell: string;
  inputPin?: string;
  outputPin?: string;
  inputEdge?: Edge;
  /** The edge at the output pin. OpenSTA's JSON has none, and Cadence tools print it only on request. */
  edge?: Edge;
  /** Input pin to output pin. In a report without input pins it includes the wire before the cell. */
  cellPs: number;
  /** Output pin to the next pin of the path. */
  wirePs?: number;
  inputSlewPs?: number;
  slewPs?: number;
  /** In the report's capacitance unit, which often only the library states. */
  load?: number;
  fanout?: number;
  net?: string;
  /** The factor that `cellPs` already includes. */
  derate?: number;
  /** The part of `cellPs` and `wirePs` that the timing tool puts down to crosstalk. */
  crosstalkPs?: number;
  xUm?: number;
  yUm?: number;
}

/** The clock at one end of a path. */
export interface ClockEdge<ClockStage = Stage> {
  /** Without the `'` that marks an inverted clock. */
  clock: string;
  /** Of the source waveform: `clk'` rising is `clk` falling. */
  edge: Edge;
  edgePs: number;
  /** From the edge to the register's clock pin. */
  latencyPs?: number;
  /** At the register's clock pin. */
  slewPs?: number;
  /**
   * The clock tree's gates from the source to the register, where the report expands them. The register is
   * not among them, and the last one's `wirePs` ends at its clock pin. What they leave of `latencyPs` comes
   * before the first: the source latency and the source's own wire.
   */
  stages?: ClockStage[];
}

/**
 * Why a path has no prediction that a path-delay test could be compared with. `other-corner` is never read
 * from a report: it marks a path that could not be moved to the tester's condition with the rest.
 */
export type Exclusion = "hold" | "unconstrained" | "borrowing" | "no-clock" | "other-corner";

/** A path as a report prints it. A table of predictions gives paths without stages. */
export interface ReportedPath {
  /** The name that the file itself gives the path, if any. */
  label?: string;
  startpoint: string;
  endpoint: string;
  /** The last pin of the data path, without its instance. Absent at a port. */
  endPin?: string;
  endEdge?: Edge;
  /** The library cell that `endPin` belongs to. */
  endCell?: string;
  /** At `endPin`, or at the port. */
  endSlewPs?: number;
  type: "max" | "min";
  group?: string;
  /** Corner, scenario or view. */
  corner?: string;
  launch?: ClockEdge;
  capture?: ClockEdge;
  /** The capture clock's period, where the report states it. */
  periodPs?: number;
  /** From the launch clock's arrival to the first stage's input: input delay, port drive, borrowed time. */
  inputDelayPs?: number;
  /** The data path: the launch register counts, the clock tree and the capture register do not. */
  stages: Stage[];
  arrivalPs?: number;
  slackPs?: number;
  /** The report's own verdict, which a slack that rounds to zero does not show. */
  violated?: boolean;
  /** Library setup time or output delay. Positive where it shortens the time available. */
  setupPs?: number;
  /** Positive where it shortens the time available. */
  uncertaintyPs?: number;
  /** (capture edge - launch edge) - slack. Absent exactly when `exclusion` is present. */
  predictedPs?: number;
  exclusion?: Exclusion;
}

export interface TimingReport {
  dialect: string;
  timeUnit: TimeUnit;
  timeUnitSource: "report" | "option" | "library" | "delays";
  /** Femtofarads per unit of `Stage.load`, where the report states it. */
  ffPerLoadUnit?: number;
  paths: ReportedPath[];
}

/** The parts of a path that hold stages. */
export interface Staged<S> {
  stages: S[];
  launch?: ClockEdge<S>;
  capture?: ClockEdge<S>;
}

/** A copy of a path with every stage converted, on the data path and on both clock paths. */
export function mapStages<From, To, Path>(
  path: Path & Staged<From>,
  convert: (stage: From) => To,
): Omit<Path, keyof Staged<From>> & Staged<To> {
  const copy = { ...path, stages: path.stages.map(convert) } as Omit<Path, keyof Staged<From>> & Staged<To>;
  const staged: Staged<To> = copy;
  for (const end of ["launch", "capture"] as const) {
    const clock = path[end];
    if (clock?.stages) staged[end] = { ...clock, stages: clock.stages.map(convert) };
  }
  return copy;
}

/** A summary report gives its paths' ends and slack, but no stages. */
export const hasStages = ({ stages }: { stages: unknown[] }): boolean => stages.length > 0;
