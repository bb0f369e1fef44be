import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../src/learn/random.ts";
import { scratchFolder } from "./shared.js";

const row = (delay, time, text) =>
  `${delay?.toFixed(2).padStart(8) ?? " ".repeat(8)}${time.toFixed(2).padStart(9)} ${text}\n`;

/**
 * An OpenSTA report in ps. A path is `{ start, end, gates: [[instance, cell, delayPs]] }` with optional
 * `capturePs`, `captureEdge`, `corner` and `uncertaintyPs`. Its prediction is its delays plus 20 ps of setup.
 */
export function reportText(paths) {
  const rule = `${"-".repeat(60)}\n`;
  return paths
    .map(({ start, end, gates, capturePs = 1000, captureEdge = "rise", corner, uncertaintyPs = 0 }) => {
      let text = `Startpoint: ${start} (rising edge-triggered flip-flop clocked by clk)\n`;
      text += `Endpoint: ${end} (rising edge-triggered flip-flop clocked by clk)\nPath Group: clk\nPath Type: max\n`;
      text += `${corner ? `Corner: ${corner}\n` : ""}\n   Delay     Time   Description\n${rule}`;
      text += row(0, 0, "  clock clk (rise edge)") + row(0, 0, "  clock network delay (ideal)");
      text += row(0, 0, `^ ${start}/CK (DFF)`) + row(50, 50, `^ ${start}/Q (DFF)`);
      let arrival = 50;
      for (const [instance, cell, delayPs] of gates) {
        text +=
          row(0, arrival, `^ ${instance}/A (${cell})`) +
          row(delayPs, (arrival += delayPs), `^ ${instance}/Y (${cell})`);
      }
      text += `${row(0, arrival, `^ ${end}/D (DFF)`)}${row(undefined, arrival, "  data arrival time")}\n`;
      text +=
        row(capturePs, capturePs, `  clock clk (${captureEdge} edge)`) +
        row(0, capturePs, "  clock network delay (ideal)");
      if (uncertaintyPs) text += row(-uncertaintyPs, capturePs - uncertaintyPs, "  clock uncertainty");
      const required = capturePs - uncertaintyPs - 20;
      text += row(undefined, required + 20, `^ ${end}/CK (DFF)`) + row(-20, required, "  library setup time");
      text += row(undefined, required, "  data required time") + rule;
      return `${text}${row(undefined, required - arrival, `  slack (${required < arrival ? "VIOLATED" : "MET"})`)}\n\n`;
    })
    .join("");
}

/** A small design and its simulated silicon, on which the first of `cells` is 30% slow. */
export function smallCase({
  cells = ["NAND2", "NOR2", "INV", "XOR2", "AOI21", "BUF"],
  prefix = "core/",
  dies = 6,
} = {}) {
  const random = new Random(7);
  const gates = Array.from({ length: 240 }, (_, i) => [
    `${prefix}g${i}`,
    cells[i % cells.length],
    30 + random.below(40),
  ]);
  const paths = Array.from({ length: 150 }, (_, i) => ({
    start: `${prefix}a${i % 30}`,
    end: `${prefix}z${i % 50}`,
    gates: [...random.permutation(gates.length).subarray(0, 8)].map((gate) => gates[gate]),
  }));
  const measurements = Array.from({ length: dies }, (_, die) => {
    const speed = random.normal(1, 0.01);
    return paths.slice(0, 120).map(({ gates: own }, i) => {
      const delayPs = own.reduce((sum, [, cell, ps]) => sum + ps * (cell === cells[0] ? 1.3 : 1), 70);
      return {
        lot: "L1",
        wafer: `${1 + (die % 2)}`,
        die: `${die + 1}`,
        path: i + 1,
        periodPs: Math.round(speed * delayPs + random.normal(0, 3)),
      };
    });
  }).flat();
  const rows = measurements.map(
    ({ lot, wafer, die, path, periodPs }) => `${lot},${wafer},${die},${path},${periodPs}\n`,
  );
  return {
    report: reportText(paths),
    tester: `lot,wafer,die,path,min_period_ps\n${rows.join("")}`,
    measurements,
  };
}

/** Writes `{ name: content }` to a new folder. Gives each file's path by name, and one for a project. */
export function writeFiles(contents) {
  const folder = scratchFolder();
  const paths = Object.entries(contents).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return [name, join(folder, name)];
  });
  return { ...Object.fromEntries(paths), folder, project: join(folder, "chip.slackscope") };
}
