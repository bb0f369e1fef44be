import type { WhatIf } from "../../../src/model/retime.ts";
import type { InputOf } from "../../state/api.ts";
import { projectStore } from "../../state/workbench.ts";

interface View {
  tab: string;
  /** The corner whose prediction is shown. */
  target?: InputOf<"predict">["target"];
  whatIf: WhatIf;
  /** The path whose stages are shown. The default is the one that sets the top frequency. */
  path?: number;
}

/** It outlives the screen, so that a look at a path does not lose the changes. */
export const useView = projectStore<View>({
  tab: "design",
  whatIf: { swaps: [], loads: [], applyCauses: false },
});

export function changeWhatIf(change: Partial<WhatIf>): void {
  useView.setState(({ whatIf }) => ({ whatIf: { ...whatIf, ...change } }));
}

/** In place of any earlier swap of that instance. */
export function addSwap(instance: string, cell: string): void {
  const others = useView.getState().whatIf.swaps.filter((swap) => swap.instance !== instance);
  changeWhatIf({ swaps: [...others, { instance, cell }] });
}
