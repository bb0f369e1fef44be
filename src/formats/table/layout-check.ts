import type { Diagnostic } from "../../model/diagnostic.ts";
import { listOf } from "../../model/words.ts";
import { readColumnUnit } from "./headers.ts";
import { columnOf, columnsOf, measureUnit, type Column, type Layout } from "./layout.ts";
import { outcomeOf } from "./outcome.ts";
import { MEASUREMENTS, PATH_KEYS } from "./roles.ts";
import { errorAt, quoted } from "./sheet.ts";

export const headersOf = (columns: Column[], most = 5): string =>
  listOf(
    columns.map(({ header }) => quoted(header)),
    most,
  );

/** Whether the rows say which path a test or a pattern exercises. */
export function isMapping(layout: Layout): boolean {
  return (
    columnsOf(layout, "test", "pattern", "test-number").length > 0 &&
    columnsOf(layout, "path", "endpoint").length > 0 &&
    columnsOf(layout, ...MEASUREMENTS).length === 0
  );
}

/** Why a table holds nothing that Slackscope can use, if it does not. */
export function whyUnrelated(layout: Layout): Diagnostic | undefined {
  const keys = columnsOf(layout, ...PATH_KEYS);
  const isTimed = columnsOf(layout, ...MEASUREMENTS, "predicted").length > 0;
  // Any list has a "name", and any itinerary a "from" and a "to".
  const namesPaths =
    keys.some(({ key, rule }) => rule?.role || !/^(name|from|to|start|end|param.*)$/.test(key)) ||
    keys.some(({ cells }) => /^P[\da-f]{8}$/.test(cells[0] ?? ""));
  const describesPaths = columnsOf(layout, "feature", "path-x").length > 0 && !columnOf(layout, "die");
  if (columnOf(layout, "test-values") || (keys.length > 0 && isTimed)) return undefined;
  if (namesPaths && (isMapping(layout) || describesPaths)) return undefined;
  const lack = namesPaths ? "holds a measurement or a prediction" : "names a path, a test or a pattern";
  return {
    code: "table.unknown-columns",
    message: `None of the columns ${headersOf(layout.columns, 8)} ${lack}.`,
    hint: "Use headers such as lot,wafer,die,path,min_period_ps, or give the columns their roles in a recipe.",
  };
}

function rivalColumns(layout: Layout): Diagnostic | undefined {
  const rivals = [columnsOf(layout, "value"), columnsOf(layout, "predicted")].find(
    ({ length }) => length > 1,
  );
  return (
    rivals && {
      code: "table.ambiguous-columns",
      message: `Each of ${headersOf(rivals)} could be the ${rivals[0].role === "value" ? "measurement" : "prediction"}.`,
      hint: 'In a recipe, give the others the role "ignored" or "feature".',
    }
  );
}

function measuredOrPredicted(layout: Layout, hasFixedDie: boolean): Diagnostic | undefined {
  const value = columnOf(layout, "value");
  if (!value || value.isMeasured || value.rule?.role || hasFixedDie || layout.facts.die) return undefined;
  if (value.quantity !== "delay" && value.quantity !== "slack") return undefined;
  if (columnsOf(layout, "die", "die-x", "wafer", "lot").length > 0) return undefined;
  return {
    code: "table.measured-or-predicted",
    message: `No die is named, so ${quoted(value.header)} could be measured or predicted.`,
    hint: `Rename it predicted_${value.header} or measured_${value.header}, or give it a role in a recipe.`,
  };
}

function appliedClock(layout: Layout): Diagnostic | undefined {
  const [value, verdict] = [columnOf(layout, "value"), columnOf(layout, "verdict")];
  if (!value || value.isMeasured || value.rule?.role || !/period|freq|clk|clock/.test(value.key))
    return undefined;
  if (!verdict?.cells.some((cell, row) => outcomeOf(cell) === "too-slow" && value.cells[row] !== ""))
    return undefined;
  return {
    code: "table.applied-clock",
    message: `Beside ${quoted(verdict.header)}, ${quoted(value.header)} may be the clock that was applied and not the result of a search.`,
    hint: 'Import the points as a shmoo grid, or give the column the role "value" in a recipe.',
  };
}

function conflictingUnit({ columns, block }: Layout): Diagnostic | undefined {
  for (const { header, unit, index, rule, role } of columns) {
    const below = measureUnit(readColumnUnit(block.units?.cells[index] ?? ""));
    if (!below || below === unit || rule?.unit || role === "ignored" || !measureUnit(unit)) continue;
    return {
      code: "table.conflicting-unit",
      message: `The header ${quoted(header)} says ${unit}, and the row of units says ${below}.`,
      hint: "Correct one of them, or give the column a unit in a recipe.",
    };
  }
  return undefined;
}

function mixedShapes(layout: Layout): Diagnostic | undefined {
  const shapes = MEASUREMENTS.flatMap((role) => columnOf(layout, role) ?? []);
  if (shapes.length < 2) return undefined;
  return {
    code: "table.ambiguous-columns",
    message: `${headersOf(shapes)} hold measurements in different arrangements.`,
    hint: 'In a recipe, give one kind the role "ignored" or "feature".',
  };
}

/** Throws where reading with this layout would be a guess. */
export function checkLayout(layout: Layout, hasFixedDie: boolean): void {
  const fault =
    whyUnrelated(layout) ??
    rivalColumns(layout) ??
    mixedShapes(layout) ??
    measuredOrPredicted(layout, hasFixedDie) ??
    appliedClock(layout) ??
    conflictingUnit(layout);
  if (fault) throw errorAt(layout.sheet, layout.header.line, fault);
}
