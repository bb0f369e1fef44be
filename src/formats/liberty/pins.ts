import type { ByEdge, LibraryPin, TimingArc } from "../../model/library.ts";
import { present, scaled } from "../present.ts";
import type { Group } from "./group.ts";
import type { Tables } from "./tables.ts";
import type { Bit, Vectors } from "./vectors.ts";

const DIRECTIONS = ["input", "output", "inout", "internal"] as const;
const SENSES = ["positive_unate", "negative_unate", "non_unate"] as const;

/** A pin with the groups that describe it, the most specific first: its own, then its bus or bundle. */
export interface PinSource {
  name: string;
  groups: Group[];
  bit?: Bit;
}

export function pinSources(cell: Group, vectors: Vectors): PinSource[] {
  const sources = new Map<string, PinSource>();
  const describe = (group: Group): void => {
    const names = group.names
      .flatMap((list) => list.match(/[^\s,]+/g) ?? [])
      .flatMap((name) => vectors.pins(name, group));
    names.forEach((name, index) => {
      const bit = group.type === "pin" ? undefined : { index, width: names.length };
      if (!sources.has(name)) sources.set(name, { name, groups: [], bit });
      sources.get(name)!.groups.unshift(group);
    });
  };
  for (const group of cell.groups("pin", "bus", "bundle")) [group, ...group.groups("pin")].forEach(describe);
  return [...sources.values()];
}

function byEdge<T>(valueOf: (edge: "rise" | "fall") => T | undefined): ByEdge<T> | undefined {
  const edges = present({ rise: valueOf("rise"), fall: valueOf("fall") });
  return "rise" in edges || "fall" in edges ? edges : undefined;
}

function readArc(timing: Group, tables: Tables, vectors: Vectors, bit?: Bit): TimingArc {
  const table = <T>(type: string, read: (group: Group) => T): T | undefined =>
    timing.groups(type).map(read)[0];
  const related = (attribute: string, matching?: Bit): string[] =>
    (timing.text(attribute)?.split(/\s+/) ?? []).flatMap((name) => vectors.pins(name, timing, matching));
  return present({
    relatedPins: [...related("related_pin", bit), ...related("related_bus_pins")],
    type: timing.text("timing_type") ?? "combinational",
    sense: SENSES.find((sense) => sense === timing.text("timing_sense")),
    when: vectors.expression(timing.text("when"), bit),
    delay: byEdge((edge) => table(`cell_${edge}`, (group) => tables.delay(group))),
    transition: byEdge((edge) => table(`${edge}_transition`, (group) => tables.delay(group))),
    constraint: byEdge((edge) => table(`${edge}_constraint`, (group) => tables.constraint(group))),
  });
}

/** Returns nothing for a pin that has no direction. */
export function readPin(
  { name, groups, bit }: PinSource,
  vectors: Vectors,
  { library, tables, ffPerLoad }: { library: Group; tables: Tables; ffPerLoad: number },
): LibraryPin | undefined {
  const stating = (attribute: string): Group | undefined =>
    groups.find((group) => group.attributes.has(attribute));
  const text = (attribute: string): string | undefined => stating(attribute)?.text(attribute);
  const loadFf = (attribute: string, from = stating(attribute)): number | undefined => {
    const value = from?.number(attribute);
    return value === undefined ? undefined : scaled(value, ffPerLoad);
  };
  const rangeFf = (attribute: string): [number, number] | undefined => {
    const ends = stating(attribute)?.numbers(attribute);
    return ends?.length === 2 ? [scaled(ends[0], ffPerLoad), scaled(ends[1], ffPerLoad)] : undefined;
  };

  const direction = DIRECTIONS.find((known) => known === text("direction"));
  if (!direction) return undefined;
  const edgeCapacitanceFf = byEdge((edge) => loadFf(`${edge}_capacitance`));
  const drives = direction === "output" || direction === "inout";
  const arcs = groups.flatMap((group) =>
    group.groups("timing").map((timing) => readArc(timing, tables, vectors, bit)),
  );
  return present({
    name,
    direction,
    capacitanceFf:
      loadFf("capacitance") ??
      (edgeCapacitanceFf
        ? Math.max(...Object.values(edgeCapacitanceFf))
        : loadFf(`default_${direction}_pin_cap`, library)),
    maxLoadFf: loadFf("max_capacitance") ?? (drives ? loadFf("default_max_capacitance", library) : undefined),
    edgeCapacitanceFf,
    edgeCapacitanceRangeFf: byEdge((edge) => rangeFf(`${edge}_capacitance_range`)),
    isClock: text("clock") === "true" || text("clock_gate_clock_pin") === "true" || undefined,
    function: vectors.expression(text("function"), bit),
    threeState: vectors.expression(text("three_state"), bit),
    stateFunction: vectors.expression(text("state_function"), bit),
    internalNode: text("internal_node"),
    arcs: arcs.length > 0 ? arcs : undefined,
  });
}
