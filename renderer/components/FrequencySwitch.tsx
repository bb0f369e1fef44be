import { SegmentedControl } from "@mantine/core";
import type { ReactElement } from "react";
import { useWorkbench } from "../state/workbench.ts";

export const useAsFrequency = (): boolean => useWorkbench((state) => state.asFrequency ?? false);

/** Shows whole paths as times or as clock frequencies. Differences, such as mismatch and slack, stay times. */
export function FrequencySwitch(): ReactElement {
  return (
    <SegmentedControl
      aria-label="Show paths as"
      data={["Time", "MHz"]}
      value={useAsFrequency() ? "MHz" : "Time"}
      onChange={(value) => useWorkbench.setState({ asFrequency: value === "MHz" })}
    />
  );
}
