import type { Group } from "./group.ts";

const WIDEST = 2 ** 14;
const RANGE = /^(.*[[<])(\d+):(\d+)([\]>])$/;
/** A name in an expression, with its bit index if it has one. */
const OPERAND = /[A-Za-z_][\w.$]*(?:[[<]\d+[\]>])?/g;

/** Which bit of how wide a bus, bundle or bank is being described. */
export interface Bit {
  index: number;
  width: number;
}

function indices(from: number, to: number, owner: Group): number[] {
  const length = Math.abs(to - from) + 1;
  if (!Number.isInteger(length) || length > WIDEST) throw owner.error(`is not 1 to ${WIDEST} bits wide`);
  return Array.from({ length }, (_, i) => (from <= to ? from + i : from - i));
}

/** `D[1:0]` as `D[1]` and `D[0]`; any other name as itself. */
function expandRange(name: string, owner: Group): string[] {
  const [, prefix, from, to, suffix] = RANGE.exec(name) ?? [];
  return prefix ? indices(Number(from), Number(to), owner).map((i) => prefix + i + suffix) : [name];
}

export function bankWidth(bank: Group): number {
  const width = Number(bank.names.at(-1));
  return indices(1, width >= 1 ? width : NaN, bank).length;
}

function busBits(bus: Group, types: Group[], namingStyle: string): string[] {
  const type = types.findLast(({ name }) => name === bus.text("bus_type"));
  if (!type) return bus.groups("pin").flatMap((pin) => pin.names.flatMap((name) => expandRange(name, pin)));
  const last = (type.number("bit_width") ?? 1) - 1;
  const downwards = type.text("downto") === "true";
  const from = type.number("bit_from") ?? (downwards ? last : 0);
  const to = type.number("bit_to") ?? (downwards ? from - last : from + last);
  return indices(from, to, type).map((i) =>
    namingStyle.replace(/%[sd]/g, (key) => (key === "%s" ? bus.name : `${i}`)),
  );
}

/** The names in one cell that stand for several bits: buses, bundles and the variables of banks. */
export class Vectors {
  readonly #bits = new Map<string, string[]>();

  constructor(cell: Group, libraryTypes: Group[], namingStyle = "%s[%d]") {
    const types = [...libraryTypes, ...cell.groups("type")];
    for (const bus of cell.groups("bus")) this.#bits.set(bus.name, busBits(bus, types, namingStyle));
    for (const bundle of cell.groups("bundle")) {
      this.#bits.set(bundle.name, bundle.text("members")?.match(/[^\s,]+/g) ?? []);
    }
    for (const bank of cell.groups("ff_bank", "latch_bank")) {
      for (const variable of bank.names.slice(0, -1)) {
        this.#bits.set(
          variable,
          Array.from({ length: bankWidth(bank) }, (_, i) => `${variable}[${i}]`),
        );
      }
    }
  }

  /** The pins that `name` means to `bit`: the matching bit of a vector as wide as its own, else all of them. */
  pins(name: string, owner: Group, bit?: Bit): string[] {
    const bits = this.#bits.get(name) ?? expandRange(name, owner);
    return bit?.width === bits.length ? [bits[bit.index]] : bits;
  }

  /** An expression of a whole vector, rewritten for one of its bits. */
  expression(text: string | undefined, bit?: Bit): string | undefined {
    if (!bit) return text;
    return text?.replace(OPERAND, (name) => {
      const bits = this.#bits.get(name);
      return bits?.length === bit.width ? bits[bit.index] : name;
    });
  }
}
