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

/** Sorts a path's stages into classes. A feature counts the stages in a class, or sums their delay. */
export interface StageFamily extends FamilyBase {
  level: "stage";
  classOf(stage: DesignStage, driver: DesignStage | undefined): string | undefined;
}

/** Real values of a whole path. A value that is not known is left out. */
export interface PathFamily extends FamilyBase {
  level: "path";
  valuesOf(path: Path): Record<string, number>;
  /** The values are coordinates of one thing, ranked together under the family's id. */
  joint?: boolean;
}

/** A category of the die that a measurement was taken on. */
export interface DieFamily extends FamilyBase {
  level: "die";
  categoryOf(die: Die): string | undefined;
}

export type FeatureFamily = StageFamily | PathFamily | DieFamily;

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
