import type { PinName } from "../../model/layout.ts";
import { FF_PER, PS_PER } from "../../model/units.ts";
import { plainName, type NameStyle } from "../physical-names.ts";
import { scaled } from "../present.ts";
import { nameTable } from "../text.ts";
import type { Statement } from "./statements.ts";

const FACTORS = { "*C_UNIT": FF_PER, "*T_UNIT": PS_PER, "*R_UNIT": { ohm: 1, kohm: 1e3 } };
const MAPPED = /(?<!\\)\*\d+/g;

/** What the top of a SPEF file says about the names and numbers in the rest. */
export class Header {
  design = "";
  includesPins = false;
  sawTriplets = false;
  readonly #style: NameStyle = { divider: "/", busChars: "[]" };
  readonly #units = new Map<string, number>();
  readonly #nameMap = new Map<string, string>();
  readonly #keep = nameTable();
  #delimiter = ":";

  add(statement: Statement): void {
    const { keyword, words } = statement;
    if (keyword === "*DESIGN") this.design = this.#keep(statement.word(0, "a name").replaceAll('"', ""));
    else if (keyword === "*DESIGN_FLOW") this.includesPins = /PIN_CAP\s+INPUT/.test(words.join(" "));
    else if (keyword === "*DIVIDER") this.#style.divider = statement.word(0, "a character");
    else if (keyword === "*DELIMITER") this.#delimiter = statement.word(0, "a character")[0];
    else if (keyword === "*BUS_DELIMITER") this.#style.busChars = words.join("");
    else if (keyword === "*NAME_MAP") this.#readNameMap(statement);
    else if (keyword in FACTORS) this.#readUnit(statement, FACTORS[keyword as keyof typeof FACTORS]);
  }

  /** A word with its name-map indices replaced, still in the file's spelling. Equal nodes give equal text. */
  spelled(statement: Statement, index: number): string {
    return statement.word(index, "a name").replace(MAPPED, (key) => {
      const name = this.#nameMap.get(key);
      if (name === undefined) throw statement.error(index, `${key} is not in the name map.`);
      return name;
    });
  }

  plain(spelled: string): string {
    return this.#keep(plainName(spelled, this.#style));
  }

  /** The instance of a pin or the net of a point on a wire. A port has none. */
  owner(node: string): string | undefined {
    let at = node.lastIndexOf(this.#delimiter);
    while (at > 0 && node[at - 1] === "\\") at = node.lastIndexOf(this.#delimiter, at - 1);
    return at > 0 ? node.slice(0, at) : undefined;
  }

  pin(node: string): PinName | undefined {
    const instance = this.owner(node);
    if (instance === undefined) return undefined;
    return { instance: this.plain(instance), pin: this.plain(node.slice(instance.length + 1)) };
  }

  /** A value in fF, ps or ohms. Of `min:typ:max` it is the typical one. */
  value(statement: Statement, index: number, unit: keyof typeof FACTORS): number {
    const word = statement.word(index, "a value");
    const factor = this.#units.get(unit);
    if (factor === undefined) throw statement.error(index, `A value comes before ${unit} gives its unit.`);
    const triplet = word.includes(":") ? /^[^:]+:([^:]+):[^:]+$/.exec(word) : null;
    if (triplet) this.sawTriplets = true;
    const value = scaled(Number(triplet?.[1] ?? word), factor);
    if (!Number.isFinite(value)) throw statement.error(index, `Expected a value but found "${word}".`);
    return value;
  }

  #readUnit(statement: Statement, factors: Record<string, number>): void {
    const unit = statement.word(1, "a unit").toLowerCase();
    const size = Object.hasOwn(factors, unit) ? Number(statement.words[0]) * factors[unit] : NaN;
    if (!(size > 0)) throw statement.error(0, `"${statement.words.join(" ")}" is not a known unit.`);
    this.#units.set(statement.keyword, size);
  }

  #readNameMap(statement: Statement): void {
    for (let i = 0; i < statement.words.length; i += 2) {
      const key = statement.words[i];
      if (!/^\*\d+$/.test(key)) throw statement.error(i, `Expected an index such as *1 but found "${key}".`);
      this.#nameMap.set(key, this.#keep(statement.word(i + 1, "a name")));
    }
  }
}
