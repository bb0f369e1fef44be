import type { Instance, Module } from "../../model/netlist.ts";
import { Table } from "../table.ts";
import type { Part } from "./part.ts";

const modules = new Table<Omit<Module, "instances">>("module", {
  name: "plain",
  nets: "json",
  ports: "json",
  assigns: "json",
});
const instances = new Table<Instance & { module: number }>("instance", {
  module: "plain",
  name: "plain",
  cell: "plain",
  pins: "json",
  signals: "json",
  copies: "json",
  line: "plain",
});

export const netlistPart: Part = {
  save(db, sourceId, { netlist }) {
    if (!netlist) return;
    modules.insert(db, sourceId, netlist.modules);
    const rows = netlist.modules.flatMap((owner, module) =>
      owner.instances.map((one) => ({ ...one, module })),
    );
    instances.insert(db, sourceId, rows);
  },

  load(db, sourceId) {
    const loaded = modules.select(db, sourceId).map((module): Module => ({ ...module, instances: [] }));
    for (const { module, ...instance } of instances.select(db, sourceId))
      loaded[module].instances.push(instance);
    return loaded.length === 0 ? {} : { netlist: { modules: loaded } };
  },
};
