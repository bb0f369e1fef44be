import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./shared.js";

export const hasLibsvm = !spawnSync("svm-train").error;

/** Rows of `[column, value]` pairs in LIBSVM's format, where columns count from `first`. */
export function writeSvmProblem(rows, targets, first = 1) {
  const lines = rows.map((row, i) => {
    const entries = [...row].sort(([a], [b]) => a - b).map(([column, value]) => `${column + first}:${value}`);
    return `${targets[i]} ${entries.join(" ")}\n`;
  });
  const file = join(scratchFolder(), "problem.txt");
  writeFileSync(file, lines.join(""));
  return file;
}

/** LIBSVM's ε-SVR. */
export function svmTrain(file, options) {
  const printed = execFileSync("svm-train", ["-s", "3", ...options.split(" "), file, `${file}.model`]);
  const [, objective, rho] = /obj = (\S+), rho = (\S+)/.exec(printed);
  return { objective: Number(objective), bias: -Number(rho) };
}
