import { useComputedColorScheme } from "@mantine/core";
import { DARK, LIGHT, type Palette } from "../../src/model/palette.ts";

export function usePalette(): Palette {
  return useComputedColorScheme("light", { getInitialValueInEffect: false }) === "dark" ? DARK : LIGHT;
}
