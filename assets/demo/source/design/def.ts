import { SITE_UM } from "./cells.ts";
import {
  CLOCK,
  escaped,
  pinsOf,
  TOP,
  type Instance,
  type Netlist,
  type Point,
  type Port,
} from "./netlist.ts";
import { ROW_TRACKS } from "./placement.ts";
import { PIN_LAYER, type RoutedNet, type Wire } from "./routing.ts";

const UNITS_PER_UM = 1000;
const TRACK = Math.round(SITE_UM * UNITS_PER_UM);

const at = ({ x, y }: Point): string => `( ${x * TRACK} ${y * TRACK} )`;
const orientation = (y: number): string => ((y / ROW_TRACKS) % 2 === 0 ? "N" : "FS");

function section(name: string, items: string[]): string[] {
  return [`${name} ${items.length} ;`, ...items.map((item) => `  - ${item} ;`), `END ${name}`];
}

function component(instance: Instance): string {
  return `${escaped(instance.name)} ${instance.cell.name} + PLACED ${at(instance)} ${orientation(instance.y)}`;
}

function pin(port: Port): string {
  const shape = `LAYER M${PIN_LAYER} ( 0 0 ) ( ${TRACK / 2} ${TRACK / 2} )`;
  return `${port.name} + NET ${port.name} + DIRECTION ${port.direction.toUpperCase()} + ${shape} + PLACED ${at(port)} N`;
}

function segment({ layer, from, to }: Wire): string {
  return `M${layer} ${at(from)} ${from.y === to.y ? `( ${to.x * TRACK} * )` : `( * ${to.y * TRACK} )`}`;
}

function wiring(net: RoutedNet): string {
  const ends = pinsOf(net).map((end) => `( ${escaped(end.instance.name)} ${end.pin} )`);
  if (net.port) ends.push(`( PIN ${net.name} )`);
  const shapes = net.branches.flatMap(({ wires, vias }) => [
    ...wires.map(segment),
    ...vias.map((via) => `M${via.layer} ${at(via)} VIA${via.layer}${via.layer + 1}`),
  ]);
  const use = net.name === CLOCK || net.driver?.cell.kind === "CLKBUF" ? "CLOCK" : "SIGNAL";
  return `${escaped(net.name)} ${ends.join(" ")} + USE ${use}\n    + ROUTED ${shapes.join("\n    NEW ")}`;
}

export function defText({ instances, ports }: Netlist, nets: RoutedNet[], side: number): string {
  const rows = Array.from({ length: side / ROW_TRACKS }, (_, row) => {
    const y = row * ROW_TRACKS;
    return `ROW row${row} core 0 ${y * TRACK} ${orientation(y)} DO ${side} BY 1 STEP ${TRACK} 0 ;`;
  });
  return [
    "VERSION 5.8 ;",
    'DIVIDERCHAR "/" ;',
    'BUSBITCHARS "[]" ;',
    `DESIGN ${TOP} ;`,
    `UNITS DISTANCE MICRONS ${UNITS_PER_UM} ;`,
    `DIEAREA ( 0 0 ) ${at({ x: side, y: side })} ;`,
    ...rows,
    ...section("COMPONENTS", instances.map(component)),
    ...section("PINS", ports.map(pin)),
    ...section("NETS", nets.map(wiring)),
    "END DESIGN\n",
  ].join("\n");
}
