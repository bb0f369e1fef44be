import type { Diagnostic } from "../../../src/model/diagnostic.ts";
import type { OutputOf } from "../../state/api.ts";
import { projectStore } from "../../state/workbench.ts";

export type ShownRun = Pick<
  NonNullable<OutputOf<"getSelection">>,
  "parameters" | "result" | "study" | "stale" | "renumbered"
> & {
  /** Absent where the project could not keep the run. */
  id?: number;
};
export type Choices = OutputOf<"selectionChoices">;

interface View {
  tab: string;
  /** The default is the newest. */
  run?: number;
  /** The monitor that is singled out, by path number. */
  monitor?: number;
  /** What a read-only or full project could not keep. */
  unsaved?: { run: ShownRun; why: Diagnostic };
}

/** What the screen shows. It outlives the screen, so that Back from a path returns to its monitor. */
export const useView = projectStore<View>({ tab: "paths" });
