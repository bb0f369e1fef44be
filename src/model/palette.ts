/** After Okabe and Ito, so that the common forms of colour blindness tell them all apart. */
export interface Palette {
  text: string;
  grid: string;
  surface: string;
  /** Reference lines, and points that are only context. */
  muted: string;
  main: string;
  /** What is slow, and what is singled out. */
  slow: string;
  series: string[];
  /** Fast is blue, slow is orange. */
  diverging: [number, string][];
}

export const LIGHT: Palette = {
  text: "#39444f",
  grid: "#e8ecf0",
  surface: "#ffffff",
  muted: "#98a3ae",
  main: "#0072b2",
  slow: "#d55e00",
  series: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#39444f"],
  diverging: [
    [0, "#05508c"],
    [0.25, "#5ba3d6"],
    [0.5, "#dfe2e5"],
    [0.75, "#f0a04b"],
    [1, "#a63f00"],
  ],
};

export const DARK: Palette = {
  text: "#bcc5d0",
  grid: "#28313c",
  surface: "#1a212a",
  muted: "#6f7b8a",
  main: "#56b4e9",
  slow: "#f0923c",
  series: ["#56b4e9", "#f0923c", "#2fc79b", "#de93bd", "#f0e442", "#3b82d0", "#dde3ea"],
  diverging: [
    [0, "#9bd7ff"],
    [0.25, "#3b8bc4"],
    [0.5, "#46505c"],
    [0.75, "#cf7a2c"],
    [1, "#ffc68a"],
  ],
};
