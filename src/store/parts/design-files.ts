import type { Database } from "better-sqlite3";
import type { Layout, NetParasitics, Parasitics, Placement, Route } from "../../model/layout.ts";
import type { Library, LibraryCell, LibraryPin } from "../../model/library.ts";
import { Table } from "../table.ts";
import type { Part } from "./part.ts";

const libraries = new Table<Omit<Library, "cells">>("library", {
  name: "plain",
  psPerTimeUnit: "plain",
  ffPerLoadUnit: "plain",
  process: "plain",
  voltageV: "plain",
  temperatureC: "plain",
});

/** `arcs` has an entry for each of `pins`. */
type CellRow = LibraryCell & { arcs?: (LibraryPin["arcs"] | null)[] };

const cells = new Table<CellRow>("cell", {
  name: "plain",
  vt: "plain",
  pins: "json",
  powerPins: "json",
  storage: "json",
  stateTable: "json",
  thresholds: "json",
  arcs: "json",
});

function cellOf({ arcs, ...cell }: CellRow): LibraryCell {
  return { ...cell, pins: cell.pins.map((pin, i) => (arcs?.[i] ? { ...pin, arcs: arcs[i] } : pin)) };
}

/** Some cells of a library, with their timing arcs. */
export function loadCells(db: Database, sourceId: number, names: string[]): LibraryCell[] {
  return cells.select(db, sourceId, [], { field: "name", values: names }).map(cellOf);
}

export const libraryPart: Part = {
  save(db, sourceId, { library }) {
    if (!library) return;
    libraries.insert(db, sourceId, [library]);
    const rows = library.cells.map((cell) => ({
      ...cell,
      pins: cell.pins.map((pin) => ({ ...pin, arcs: undefined })),
      arcs: cell.pins.map((pin) => pin.arcs),
    }));
    cells.insert(db, sourceId, rows);
  },

  load(db, sourceId, depth) {
    const [library] = libraries.select(db, sourceId);
    if (!library) return {};
    const loaded = cells.select(db, sourceId, depth === "outline" ? ["arcs"] : []).map(cellOf);
    return { library: { ...library, cells: loaded } };
  },
};

const layouts = new Table<Omit<Layout, "placements" | "routes">>("layout", {
  design: "plain",
  dieArea: "json",
});
const placements = new Table<Placement>("placement", {
  instance: "plain",
  cell: "plain",
  xUm: "plain",
  yUm: "plain",
});
const routes = new Table<Route>("route", {
  net: "plain",
  pins: "json",
  lengthUmByLayer: "json",
  vias: "plain",
});

export const layoutPart: Part = {
  save(db, sourceId, { layout }) {
    if (!layout) return;
    layouts.insert(db, sourceId, [layout]);
    placements.insert(db, sourceId, layout.placements);
    routes.insert(db, sourceId, layout.routes);
  },

  load(db, sourceId) {
    const [layout] = layouts.select(db, sourceId);
    if (!layout) return {};
    return {
      layout: { ...layout, placements: placements.select(db, sourceId), routes: routes.select(db, sourceId) },
    };
  },
};

const extractions = new Table<Omit<Parasitics, "nets">>("parasitics", { design: "plain" });
const nets = new Table<NetParasitics>("net", {
  net: "plain",
  pins: "json",
  totalFf: "plain",
  couplingFf: "plain",
  includesPins: "flag",
  piModel: "json",
  network: "json",
});

export const parasiticsPart: Part = {
  save(db, sourceId, { parasitics }) {
    if (!parasitics) return;
    extractions.insert(db, sourceId, [parasitics]);
    nets.insert(db, sourceId, parasitics.nets);
  },

  load(db, sourceId, depth) {
    const [parasitics] = extractions.select(db, sourceId);
    if (!parasitics) return {};
    return {
      parasitics: { ...parasitics, nets: nets.select(db, sourceId, depth === "outline" ? ["network"] : []) },
    };
  },
};
