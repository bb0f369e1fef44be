import type { DesignStage, Path } from "../model/design.ts";
import type { Die } from "../model/silicon.ts";

interface FamilyBase {
  /** Every feature id of the family is this, or begins with this and a colon. */
  id: string;
  title: string;
  /** What a project must hold for the family to exist. */
  needs: string;
  /** One of the family's feature ids in an engineer's words. */
  describe(featureId: string): string;
}

/** What a family says about a cause of its own. */
interface CauseFamilyBase extends FamilyBase {
  /** Where to look for the physical reason. The data shows only that the delay is off. */
  advice: string;
  /** What a timing derate for it is set on, or why there can be none. */
  derate: { on: "cell" | "instance" | "net" } | { whyNot: string };
  /** Completes a feature's description with its size, where the usual words would not do. */
  claim?(size: { relative: number; psPerOccurrence: number }): string;
  /** `describe` begins with a name from the design, whose letter case must be kept. */
  beginsWithName?: true;
}

/** Sorts a path's stages into classes. A feature counts the stages in a class, or sums their delay. */
export interface StageFamily extends CauseFamilyBase {
  level: "stage";
  classOf(stage: DesignStage, driver: DesignStage | undefined): string | undefined;
  /** It acts on the delay of the driven net as well as the cell's. */
  includesWire?: true;
  /** Each of its classes lies within one cell type. */
  withinCell?: true;
}

/** Real values of a whole path. A value that is not known is left out. */
export interface PathFamily extends CauseFamilyBase {
  level: "path";
  valuesOf(path: Path): Record<string, number>;
  /** The user's own columns have none. */
  unit?: "ps" | "µm";
  /**
   * How a cause in the family adds to a path's delay:
   * - `share`: a share of the value, which is a delay.
   * - `flat`: the same picoseconds on every path that has the value.
   * - `slope`: so much for each step of the value.
   * - `place`: by where the path's gates lie. The values are coordinates, and are ranked as one feature.
   */
  effect: "share" | "flat" | "slope" | "place";
  /** Follows "Paths that", where "have … above" would not do. */
  compare?(featureId: string, isAbove: boolean, limit: string): string;
  /** -1 where a larger value shortens the prediction. */
  sign?: -1;
  /** The value cannot be negative, so a cause cannot take away more than all of it. */
  nonNegative?: true;
}

export type CauseFamily = StageFamily | PathFamily;

/** A category of the die that a measurement was taken on. */
export interface DieFamily extends FamilyBase {
  level: "die";
  categoryOf(die: Die): string | undefined;
}

export type FeatureFamily = CauseFamily | DieFamily;

/** A feature id without its family. */
export function subjectOf(featureId: string): string {
  return featureId.slice(featureId.indexOf(":") + 1);
}

/** `NAND2_X1:rise`, or the cell alone from a report that prints no edges. */
export function cellEdgeOf({ cell, edge }: DesignStage): string {
  return edge ? `${cell}:${edge}` : cell;
}

/** Turns `NAND2_X1:rise` into "NAND2_X1 rising". */
export function describeCellEdge(cellAndEdge: string): string {
  return cellAndEdge.replace(/:rise$/, " rising").replace(/:fall$/, " falling");
}
