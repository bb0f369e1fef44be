import type { RcNode, RcTree } from "./extraction.ts";
import { escaped, pinsOf, TOP, type Instance, type Net } from "./netlist.ts";

// The standard requires a date, and an empty one keeps the file reproducible.
const HEADER = `*SPEF "IEEE 1481-1999"
*DESIGN "${TOP}"
*DATE ""
*VENDOR "Slackscope"
*PROGRAM "Demo extraction"
*VERSION "1"
*DESIGN_FLOW "NAME_SCOPE LOCAL" "PIN_CAP NONE"
*DIVIDER /
*DELIMITER :
*BUS_DELIMITER [ ]
*T_UNIT 1 PS
*C_UNIT 1 FF
*R_UNIT 1 OHM
*L_UNIT 1 HENRY
`;

const numbered = (lines: string[]): string[] => lines.map((line, i) => `${i + 1} ${line}`);
const rounded = (ff: number): number => Number(ff.toFixed(2));
const portLine = ({ name, port }: Net): string => `${name} ${port?.direction === "input" ? "I" : "O"}`;

function netSection(
  net: Net,
  alias: string,
  { nodes, resistors }: RcTree,
  nameOf: (node: RcNode) => string,
): string[] {
  const capacitors = [
    ...nodes.map((node) => ({ ends: [node], ff: rounded(node.groundFf) })),
    ...nodes.flatMap((node) =>
      [...node.couplingsFf].map(([other, ff]) => ({ ends: [node, other], ff: rounded(ff) })),
    ),
  ];
  return [
    `\n*D_NET ${alias} ${rounded(capacitors.reduce((sum, { ff }) => sum + ff, 0))}`,
    "*CONN",
    ...(net.port ? [`*P ${portLine(net)}`] : []),
    ...pinsOf(net).map(
      ({ instance, pin }, i) => `*I ${nameOf(nodes[i])} ${pin === instance.cell.output ? "O" : "I"}`,
    ),
    "*CAP",
    ...numbered(capacitors.map(({ ends, ff }) => `${ends.map(nameOf).join(" ")} ${ff}`)),
    "*RES",
    ...numbered(resistors.map(({ from, to, ohms }) => `${nameOf(from)} ${nameOf(to)} ${Math.round(ohms)}`)),
    "*END",
  ];
}

/** `trees[i]` belongs to `nets[i]`. */
export function spefText(instances: Instance[], nets: Net[], trees: RcTree[]): string {
  const aliases = new Map([...nets, ...instances].map((named, i) => [named, `*${i + 1}`]));
  const nameOf = ({ net, terminal }: RcNode): string => {
    const end = pinsOf(nets[net]).at(terminal);
    return end ? `${aliases.get(end.instance)}:${end.pin}` : nets[net].name;
  };
  const lines = [
    HEADER,
    "*NAME_MAP",
    ...[...aliases].map(([{ name }, alias]) => `${alias} ${escaped(name)}`),
    "\n*PORTS",
    ...nets.filter(({ port }) => port).map(portLine),
    ...nets.flatMap((net, i) => netSection(net, aliases.get(net)!, trees[i], nameOf)),
  ];
  return `${lines.join("\n")}\n`;
}
