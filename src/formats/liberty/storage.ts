import type { StateTable, Storage } from "../../model/library.ts";
import { present } from "../present.ts";
import type { Group } from "./group.ts";
import { bankWidth, type Bit, type Vectors } from "./vectors.ts";

function readBit(group: Group, vectors: Vectors, bit?: Bit): Storage {
  const kind = group.type.startsWith("ff") ? "ff" : "latch";
  const [clock, data] = kind === "ff" ? ["clocked_on", "next_state"] : ["enable", "data_in"];
  const expression = (attribute: string): string | undefined =>
    vectors.expression(group.text(attribute), bit);
  const [state = "", invertedState] = (bit ? group.names.slice(0, -1) : group.names)
    .flatMap((list) => list.match(/[^\s,]+/g) ?? [])
    .map((name) => vectors.expression(name, bit));
  return present({
    kind,
    state,
    invertedState,
    clock: expression(clock),
    clockAlso: expression(`${clock}_also`),
    data: expression(data),
    clear: expression("clear"),
    preset: expression("preset"),
    stateWhenBoth: group.text("clear_preset_var1"),
    invertedStateWhenBoth: group.text("clear_preset_var2"),
  });
}

export function readStorage(cell: Group, vectors: Vectors): Storage[] {
  return cell.groups("ff", "latch", "ff_bank", "latch_bank").flatMap((group) => {
    if (!group.type.endsWith("_bank")) return readBit(group, vectors);
    const width = bankWidth(group);
    return Array.from({ length: width }, (_, index) => readBit(group, vectors, { index, width }));
  });
}

export function readStateTable(cell: Group): StateTable | undefined {
  const [group] = cell.groups("statetable");
  if (!group) return undefined;
  const words = (text = ""): string[] => text.match(/[^\s:]+|:/g) ?? [];
  const rows = (group.text("table") ?? "").split(",").map((row) => words(row).join(" "));
  return { inputs: words(group.names[0]), nodes: words(group.names[1]), rows: rows.filter(Boolean) };
}
