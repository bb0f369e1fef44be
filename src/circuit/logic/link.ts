import { InputError, type Diagnostic } from "../../model/diagnostic.ts";
import type { FileContent } from "../../model/file-content.ts";
import type { LibraryCell } from "../../model/library.ts";
import type { Instance, Module } from "../../model/netlist.ts";
import { countOf, listOf } from "../../model/words.ts";
import { cellLogic, primitiveLogic, type CellLogic } from "./cell-logic.ts";
import { Circuit } from "./circuit.ts";
import { flatten, type Resolve } from "./flatten.ts";

type Files = Pick<FileContent, "netlist" | "library">[];

const isStub = ({ instances, assigns }: Module): boolean => instances.length + assigns.length === 0;

/** Later files win, but a module that only declares its ports never replaces one with contents. */
function modulesIn(files: Files): Map<string, Module> {
  const modules = files.flatMap(({ netlist }) => netlist?.modules ?? []);
  const stubsFirst = modules.toSorted((a, b) => Number(isStub(b)) - Number(isStub(a)));
  return new Map(stubsFirst.map((module) => [module.name, module]));
}

/** A library cell wins over a module of its name, which is then a simulation model or a stub. */
function resolver(modules: Map<string, Module>, cells: Map<string, LibraryCell>): Resolve {
  const known = new Map<string, ReturnType<Resolve>>();
  const logicOf = ({ cell, pins, signals }: Instance): CellLogic | undefined => {
    if (!cells.has(cell)) return pins ? undefined : primitiveLogic(cell, signals.length);
    const logic = cellLogic(cells.get(cell)!);
    if (pins) return logic;
    // Liberty's order of pins need not be that of the cell's Verilog module, so only the module can tell.
    const order = modules.get(cell)?.ports.map(({ name }) => name);
    return order && { ...logic, pins: order };
  };
  return (instance) => {
    const key = instance.pins ? instance.cell : `${instance.cell} ${instance.signals.length}`;
    if (!known.has(key)) {
      const module = cells.has(instance.cell) ? undefined : modules.get(instance.cell);
      known.set(key, module && !isStub(module) ? { module } : { logic: logicOf(instance) });
    }
    return known.get(key)!;
  };
}

/** The modules that no other contains, the one with the most instances below it first. */
function topModules(modules: Map<string, Module>, cells: Map<string, LibraryCell>): Module[] {
  const sizes = new Map<string, number>();
  const sizeOf = (name: string): number => {
    if (!sizes.has(name)) {
      sizes.set(name, 1);
      sizes.set(name, modules.get(name)?.instances.reduce((sum, { cell }) => sum + sizeOf(cell), 1) ?? 1);
    }
    return sizes.get(name)!;
  };
  const all = [...modules.values()].filter((module) => !cells.has(module.name) && !isStub(module));
  const used = new Set(
    all.flatMap(({ name, instances }) => instances.map(({ cell }) => cell).filter((cell) => cell !== name)),
  );
  return all.filter(({ name }) => !used.has(name)).sort((a, b) => sizeOf(b.name) - sizeOf(a.name));
}

function blackBoxWarning({ blackBoxes }: Circuit): Diagnostic {
  const cells = [...blackBoxes].sort((a, b) => b[1] - a[1]);
  const instances = cells.reduce((sum, [, count]) => sum + count, 0);
  return {
    code: "netlist.black-boxes",
    message: `${countOf(instances, "instance is a black box", "instances are black boxes")}, whose outputs can take any value: ${listOf(
      cells.map(([cell, count]) => `${cell} (${count})`),
      5,
    )}.`,
    hint: "Import their Liberty or Verilog and connect their pins by name.",
  };
}

/** Flattens a project's netlists against its libraries, from the module `top`, else from the largest. */
export function linkCircuit(files: Files, top?: string): { circuit: Circuit; warnings: Diagnostic[] } {
  const modules = modulesIn(files);
  const cells = new Map(
    files.flatMap(({ library }) => library?.cells ?? []).map((cell) => [cell.name, cell]),
  );
  const tops = topModules(modules, cells);
  const module = top === undefined ? tops[0] : modules.get(top);
  if (!module) {
    throw new InputError(
      top === undefined || tops.length === 0
        ? {
            code: "netlist.missing",
            message: "The project has no netlist with a top module.",
            hint: "Import the design's gate-level Verilog and its Liberty files.",
          }
        : {
            code: "netlist.unknown-top",
            message: `The netlist has no module ${top}.`,
            hint: `Try ${tops[0].name}.`,
          },
    );
  }

  const circuit = new Circuit(module.name, flatten(module, resolver(modules, cells)));
  const warnings = circuit.blackBoxes.size > 0 ? [blackBoxWarning(circuit)] : [];
  if (top === undefined && tops.length > 1) {
    warnings.push({
      code: "netlist.several-tops",
      message: `${listOf(tops.map(({ name }) => name))} are each outside every other module. The largest, ${module.name}, was taken as the top.`,
      hint: "Name another as the top module if the report was written for it.",
    });
  }
  return { circuit, warnings };
}
