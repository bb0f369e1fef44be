import type { NetParasitics, PiModel, PinName, RcNetwork } from "../../model/layout.ts";
import type { Header } from "./header.ts";
import type { Statement } from "./statements.ts";

/** The part of a net that lies between its first line and `*END`. */
type Body = Pick<NetParasitics, "pins" | "couplingFf" | "network" | "piModel">;

const VALUE = /^[-+.\d][-+.\d:eE]*$/;

/** Numbers the nodes of a network as they are first met. */
class Nodes {
  readonly groundFf: number[] = [];
  readonly #numbers = new Map<string, number>();

  has(node: string): boolean {
    return this.#numbers.has(node);
  }

  number(node: string): number {
    let number = this.#numbers.get(node);
    if (number === undefined) this.#numbers.set(node, (number = this.groundFf.push(0) - 1));
    return number;
  }
}

function expectEntryNumber(statement: Statement, index: number): void {
  if (Number.isInteger(Number(statement.words[index]))) return;
  throw statement.error(index, `Expected the number of an entry but found "${statement.words[index]}".`);
}

function readConnections(
  body: Statement[],
  header: Header,
  nodes: Nodes,
): { pins: PinName[]; ports: string[]; drivers: number[] } {
  const pins: PinName[] = [];
  const ports: string[] = [];
  const drivers: number[] = [];
  const bidirectional: number[] = [];
  for (const [keyword, driving] of [
    ["*I", "O"],
    ["*P", "I"],
  ]) {
    for (const statement of body.filter((candidate) => candidate.keyword === keyword)) {
      const node = header.spelled(statement, 0);
      if (nodes.has(node)) continue;
      const pin = keyword === "*I" ? header.pin(node) : undefined;
      if (pin) pins.push(pin);
      else if (keyword === "*P") ports.push(header.plain(node));
      else throw statement.error(0, `"${node}" does not name an instance and its pin.`);
      const number = nodes.number(node);
      const direction = statement.word(1, "a direction");
      if (direction === driving) drivers.push(number);
      else if (direction === "B") bidirectional.push(number);
    }
  }
  return { pins, ports, drivers: drivers.length > 0 ? drivers : bidirectional };
}

function readResistors(statement: Statement, header: Header, nodes: Nodes): RcNetwork["resistors"] {
  const resistors: RcNetwork["resistors"] = [];
  for (let i = 0; i < statement.words.length; i += 4) {
    expectEntryNumber(statement, i);
    const from = nodes.number(header.spelled(statement, i + 1));
    const to = nodes.number(header.spelled(statement, i + 2));
    resistors.push([from, to, header.value(statement, i + 3, "*R_UNIT")]);
  }
  return resistors;
}

/** Adds the capacitors to ground to `nodes`, and returns those between two nodes. */
function readCapacitors(statement: Statement, header: Header, nodes: Nodes): [string, string, number][] {
  const between: [string, string, number][] = [];
  for (let i = 0; i < statement.words.length;) {
    expectEntryNumber(statement, i);
    const node = header.spelled(statement, i + 1);
    if (VALUE.test(statement.word(i + 2, "a value"))) {
      const number = nodes.number(node);
      nodes.groundFf[number] += header.value(statement, i + 2, "*C_UNIT");
      i += 3;
    } else {
      between.push([node, header.spelled(statement, i + 2), header.value(statement, i + 3, "*C_UNIT")]);
      i += 4;
    }
  }
  return between;
}

/**
 * Reads a `*D_NET`. Each coupling still names its far node where the aggressor belongs, because the net of
 * a pin may come later in the file.
 */
export function readDetailedNet(net: string, body: Statement[], header: Header): Body {
  const nodes = new Nodes();
  const sections = (keyword: string): Statement[] =>
    body.filter((statement) => statement.keyword === keyword);
  const { pins, ports, drivers } = readConnections(body, header, nodes);
  const resistors = sections("*RES").flatMap((statement) => readResistors(statement, header, nodes));
  const between = sections("*CAP").flatMap((statement) => readCapacitors(statement, header, nodes));

  const isOwn = (node: string): boolean => nodes.has(node) || node === net || header.owner(node) === net;
  const couplings: RcNetwork["couplings"] = [];
  let couplingFf = 0;
  for (const [first, second, capacitanceFf] of between) {
    // Both ends of a capacitor within the net switch together, so it holds no charge.
    if (capacitanceFf === 0 || (isOwn(first) && isOwn(second))) continue;
    const [near, far] = isOwn(second) ? [second, first] : [first, second];
    couplings.push([nodes.number(near), capacitanceFf, far]);
    couplingFf += capacitanceFf;
  }
  return { pins, couplingFf, network: { ports, drivers, groundFf: nodes.groundFf, resistors, couplings } };
}

/** Reads an `*R_NET`. Of several drivers, the first one's model is kept. */
export function readReducedNet(body: Statement[], header: Header): Body {
  const ends = new Map<string, { pin: PinName; elmorePs: number }>();
  let pi: Omit<PiModel, "elmorePs"> | undefined;
  for (const statement of body) {
    if (statement.keyword === "*C2_R1_C1") {
      pi ??= {
        nearFf: header.value(statement, 0, "*C_UNIT"),
        ohm: header.value(statement, 1, "*R_UNIT"),
        farFf: header.value(statement, 2, "*C_UNIT"),
      };
    } else if (statement.keyword === "*DRIVER" || statement.keyword === "*RC") {
      const node = header.spelled(statement, 0);
      const pin = header.pin(node);
      const elmorePs = statement.keyword === "*RC" ? header.value(statement, 1, "*T_UNIT") : 0;
      if (pin && !ends.has(node)) ends.set(node, { pin, elmorePs });
    }
  }
  const pins = [...ends.values()].map(({ pin }) => pin);
  const elmorePs = [...ends.values()].map((end) => end.elmorePs);
  return { pins, couplingFf: 0, ...(pi && { piModel: { ...pi, elmorePs } }) };
}
