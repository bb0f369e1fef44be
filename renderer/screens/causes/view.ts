import { create } from "zustand";
import type { Diagnostic } from "../../../src/model/diagnostic.ts";
import { useWorkbench } from "../../state/workbench.ts";
import type { ShownRun } from "./runs.ts";

interface View {
  tab: string;
  /** The default is the newest. */
  run?: number;
  cause?: string;
  feature?: string;
  /** A run that a read-only or full project could not keep. */
  unsaved?: { run: ShownRun; why: Diagnostic };
}

/** What the screen shows. It outlives the screen, so that Back from a cause's paths returns to that cause. */
export const useView = create<View>(() => ({ tab: "causes" }));

useWorkbench.subscribe((now, before) => {
  if (now.project !== before.project) useView.setState(useView.getInitialState(), true);
});
