import type { KeptRun } from "../../../src/app/runs.ts";
import type { SpeedpathParameters, Speedpaths } from "../../../src/app/speedpaths.ts";
import type { Diagnostic } from "../../../src/model/diagnostic.ts";
import { projectStore } from "../../state/workbench.ts";

export type ShownRun = Pick<
  KeptRun<SpeedpathParameters, Speedpaths>,
  "parameters" | "result" | "stale" | "renumbered"
>;

interface View {
  tab: string;
  /** The path whose patterns are shown. The default is the slowest. */
  path?: number;
  /** A run that a read-only or full project could not keep. */
  unsaved?: { run: ShownRun; why: Diagnostic };
}

/** What the screen shows. It outlives the screen, so that Back from a path's stages returns to that path. */
export const useView = projectStore<View>({ tab: "report" });

export function showPatternsOf(path: number): void {
  useView.setState({ tab: "ranking", path });
}
