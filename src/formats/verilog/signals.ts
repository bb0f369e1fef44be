import { HIGH, LOW, UNKNOWN, type Signal } from "../../model/netlist.ts";
import { isName, type Statement } from "./statement.ts";

const WIDEST = 2 ** 20;
const DEEPEST = 100;
const UNSIZED_WIDTH = 32;
const CONSTANT = /^(?:(\d*)'s?([bodh]))?([\da-fxz?]+)$/;
const BITS_PER_DIGIT: Record<string, number> = { b: 1, o: 3, h: 4 };

function checkWidth(width: number, statement: Statement): void {
  if (width < 1 || width > WIDEST)
    throw statement.error("verilog.width", `A signal is not 1 to ${WIDEST} bits wide.`);
}

/** The indices of `[7:0]` or `[3]` from left to right, if that is what comes next. */
export function readRange(statement: Statement): number[] | undefined {
  if (!statement.accept("[")) return undefined;
  const left = statement.integer();
  const right = statement.accept(":") ? statement.integer() : left;
  statement.expect("]");
  const length = Math.abs(left - right) + 1;
  checkWidth(length, statement);
  return Array.from({ length }, (_, i) => (left < right ? left + i : left - i));
}

/** `0`, `1` and `x` for each bit of a constant's digits, or nothing if a digit does not fit the base. */
function binaryDigits(base: string, digits: string): string | undefined {
  if (base === "d")
    return /^\d+$/.test(digits) ? BigInt(digits).toString(2) : /^[xz?]$/.test(digits) ? "x" : undefined;
  const width = BITS_PER_DIGIT[base];
  const binary = Array.from(digits, (digit) =>
    "xz?".includes(digit) ? "x".repeat(width) : parseInt(digit, 16).toString(2).padStart(width, "0"),
  ).join("");
  return binary.length === width * digits.length ? binary : undefined;
}

function readConstant(statement: Statement): Signal {
  const [, size, base = "d", digits] =
    CONSTANT.exec(statement.peek()?.toLowerCase().replace(/[\s_]/g, "") ?? "") ?? [];
  const binary = (digits && binaryDigits(base, digits)) || statement.fail("a net or a constant");
  const width = Number(size || UNSIZED_WIDTH);
  checkWidth(width, statement);
  statement.take();
  const padded = binary.padStart(width, binary[0] === "x" ? "x" : "0").slice(-width);
  return Array.from(padded, (digit) => (digit === "0" ? LOW : digit === "1" ? HIGH : UNKNOWN));
}

/** The nets of one module, and the expressions that refer to them. */
export class Signals {
  readonly nets: string[] = [];
  readonly #declared = new Map<string, { first: number; indices?: number[] }>();

  /** A name may be declared again, as a port and as a wire, if it keeps its width. */
  declare(name: string, indices: number[] | undefined, statement: Statement): Signal {
    const known = this.#declared.get(name);
    if (known && indices && known.indices?.join() !== indices.join())
      throw statement.error("verilog.width", `${name} is declared or used with two different widths.`);
    if (!known) {
      this.#declared.set(name, { first: this.nets.length, indices });
      for (const net of indices?.map((index) => `${name}[${index}]`) ?? [name]) this.nets.push(net);
    }
    const { first, indices: all } = this.#declared.get(name)!;
    return all?.map((_, i) => first + i) ?? [first];
  }

  /** A net, a part of a bus, a constant, or a concatenation of those. */
  read(statement: Statement, depth = 0): Signal {
    if (depth > DEEPEST) statement.fail("fewer nested braces");
    if (statement.accept("{")) return this.#concatenation(statement, depth + 1);
    if (statement.accept("(")) {
      const signal = this.read(statement, depth + 1);
      statement.expect(")");
      return signal;
    }
    if (!isName(statement.peek())) return readConstant(statement);
    const name = statement.name();
    const selected = readRange(statement);
    return selected ? this.#select(name, selected, statement) : this.declare(name, undefined, statement);
  }

  #select(name: string, selected: number[], statement: Statement): Signal {
    const { first = 0, indices } = this.#declared.get(name) ?? {};
    return selected.map((index) => {
      const offset = indices ? Math.abs(index - indices[0]) : 0;
      if (indices?.[offset] === index) return first + offset;
      throw statement.error("verilog.undeclared", `${name}[${index}] is not part of a declared bus.`);
    });
  }

  #concatenation(statement: Statement, depth: number): Signal {
    const isReplication = /^\d+$/.test(statement.peek() ?? "");
    const times = isReplication ? statement.integer() : 1;
    const parts = statement.list(() => this.read(statement, depth)).flat();
    statement.expect("}");
    checkWidth(times * parts.length, statement);
    return Array.from({ length: times }, () => parts).flat();
  }
}
