import { HIGH, LOW, type Instance, type Module, type ModulePort, type Signal } from "../../model/netlist.ts";
import { present } from "../present.ts";
import { readRange, Signals } from "./signals.ts";
import { isName, type Statement } from "./statement.ts";

const DIRECTIONS = ["input", "output", "inout"] as const;
const NET_TYPES = "wire tri wand wor triand trior tri0 tri1 trireg uwire logic supply0 supply1".split(" ");
const STRENGTH = /^(?:supply|strong|pull|weak|highz)[01]$/;
const BEHAVIOURAL = new Set(
  `always always_ff always_comb always_latch initial reg integer real function task generate genvar for if
   case begin typedef`.split(/\s+/),
);

/** Reads a module statement by statement. */
export class ModuleReader {
  readonly #name: string;
  readonly #intern: (name: string) => string;
  readonly #signals = new Signals();
  /** A port such as `.bus({a, b})` can only be resolved once its nets are declared. */
  readonly #header: { name: string; expression?: Statement }[] = [];
  readonly #directions = new Map<number, ModulePort["direction"]>();
  readonly #instances = new Map<string, Instance>();
  readonly #assigns: Module["assigns"] = [];

  /** `header` is the statement after the word `module`. */
  constructor(header: Statement, intern: (name: string) => string) {
    this.#intern = intern;
    this.#name = intern(header.name());
    header.skipParameters();
    if (header.accept("(") && !header.accept(")")) {
      const names = DIRECTIONS.some((word) => word === header.peek()) ? this.#declare(header) : undefined;
      const ports = names?.map((name) => ({ name })) ?? header.list(() => this.#headerPort(header));
      for (const port of ports) this.#header.push(port);
      header.expect(")");
    }
    header.end();
  }

  add(statement: Statement): void {
    const word = statement.peek()!;
    if (BEHAVIOURAL.has(word)) throw statement.behavioural(`"${word}"`);
    if (word === "module") statement.fail('"endmodule"');
    if (NET_TYPES.includes(word) || DIRECTIONS.some((direction) => direction === word)) {
      this.#declare(statement);
    } else if (statement.accept("assign")) {
      statement.skipParameters();
      statement.list(() => this.#assignment(statement));
    } else {
      const cell = this.#intern(statement.name());
      statement.skipParameters();
      statement.list(() => this.#instance(cell, statement));
    }
    statement.end();
  }

  finish(end: Statement): Module {
    const ports = this.#header.map(({ name, expression }): ModulePort => {
      const signal = expression
        ? this.#signals.read(expression)
        : this.#signals.declare(name, undefined, end);
      const direction = this.#directions.get(signal[0]);
      if (direction) return { name: this.#intern(name), direction, signal };
      throw end.error("verilog.undeclared", `Port ${name} of ${this.#name} is neither input nor output.`);
    });
    const nets = this.#signals.nets.map(this.#intern);
    return {
      name: this.#name,
      nets,
      ports,
      instances: [...this.#instances.values()],
      assigns: this.#assigns,
    };
  }

  #headerPort(header: Statement): { name: string; expression?: Statement } {
    if (!header.accept(".")) return { name: header.name() };
    const name = header.name();
    header.expect("(");
    return { name, expression: header.takeUntil(")") };
  }

  /** Also reads a header's `input [3:0] a, b, output c`, where the kind changes along the list. */
  #declare(statement: Statement): string[] {
    let direction: ModulePort["direction"] | undefined;
    let type: string | undefined;
    let indices: number[] | undefined;
    return statement.list(() => {
      const [newDirection, newType] = [statement.acceptAny(DIRECTIONS), statement.acceptAny(NET_TYPES)];
      if (statement.peek() === "reg") throw statement.behavioural('"reg"');
      if (newDirection || newType) {
        statement.acceptAny(["signed", "scalared", "vectored"]);
        [direction, type, indices] = [newDirection, newType, readRange(statement)];
        statement.skipParameters();
      }
      const name = statement.name();
      if (statement.peek() === "[") throw statement.behavioural(`the array ${name}`);
      const signal = this.#signals.declare(name, indices, statement);
      for (const bit of signal) {
        if (direction) this.#directions.set(bit, direction);
        if (type?.startsWith("supply")) this.#assigns.push([bit, type === "supply0" ? LOW : HIGH]);
      }
      if (statement.accept("=")) this.#assign(signal, this.#signals.read(statement));
      return name;
    });
  }

  #assignment(statement: Statement): void {
    const target = this.#signals.read(statement);
    if (target.some((bit) => bit < 0)) throw statement.error("verilog.syntax", "A constant is assigned to.");
    statement.expect("=");
    this.#assign(target, this.#signals.read(statement));
  }

  /** Verilog lines the two up at the least significant bit, and pads with zeros. */
  #assign(target: Signal, source: Signal): void {
    target.forEach((bit, i) => this.#assigns.push([bit, source[source.length - target.length + i] ?? LOW]));
  }

  #instance(cell: string, statement: Statement): void {
    const { line } = statement;
    const name = isName(statement.peek())
      ? this.#intern(statement.name())
      : `${cell}$${this.#instances.size}`;
    if (this.#instances.has(name))
      throw statement.error("verilog.duplicate", `${this.#name} has two instances named ${name}.`);
    const copies = readRange(statement);
    statement.expect("(");
    if (STRENGTH.test(statement.peek() ?? "")) {
      statement.takeUntil(")");
      statement.skipParameters();
      return this.#instance(cell, statement);
    }
    const pins: string[] | undefined = statement.peek() === "." ? [] : undefined;
    const signals = statement.peek() === ")" ? [] : statement.list(() => this.#connection(statement, pins));
    statement.expect(")");
    this.#instances.set(name, present({ name, cell, pins, signals, copies, line }));
  }

  /** Connections by name add their pin to `pins`. */
  #connection(statement: Statement, pins?: string[]): Signal {
    if (pins) {
      statement.expect(".");
      pins.push(this.#intern(statement.name()));
      statement.expect("(");
    }
    const isOpen = statement.peek() === ")" || statement.peek() === ",";
    const signal = isOpen ? [] : this.#signals.read(statement);
    if (pins) statement.expect(")");
    return signal;
  }
}
