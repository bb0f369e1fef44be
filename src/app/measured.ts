import { z } from "zod";
import type { Selection } from "../analyses/dataset/select.ts";
import { pinnedDataset } from "../analyses/speedpaths/pinned-dataset.ts";
import type { Scope } from "../model/dataset.ts";
import { scopedInput, type Project } from "./project.ts";

/** Which measurements an analysis is of. */
export interface Measured {
  scope: Scope;
  /** The paths' delays come from pattern results. */
  fromSpeedpaths?: boolean;
}

export const measuredInput = { ...scopedInput, fromSpeedpaths: z.boolean().optional() };

export function selectMeasured(project: Project, { scope, fromSpeedpaths }: Measured): Selection {
  return fromSpeedpaths ? pinnedDataset(project.design, project.sources, scope) : project.select(scope);
}
