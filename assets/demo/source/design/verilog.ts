import { netsOf, TOP, type Instance, type Netlist } from "./netlist.ts";

const identifier = (name: string): string => (name.includes("/") ? `\\${name} ` : name);

function instantiation({ name, cell, nets }: Instance): string {
  const connections = Object.entries(nets).map(([pin, net]) => `.${pin}(${identifier(net)})`);
  return `  ${cell.name} ${identifier(name)} (${connections.join(", ")});`;
}

export function verilogText(netlist: Netlist): string {
  const buses = Map.groupBy(netlist.ports, ({ name }) => name.replace(/\[\d+\]$/, ""));
  return [
    `module ${TOP} (${[...buses.keys()].join(", ")});`,
    ...[...buses].map(
      ([bus, bits]) => `  ${bits[0].direction} ${bits.length > 1 ? `[${bits.length - 1}:0] ` : ""}${bus};`,
    ),
    ...netsOf(netlist).flatMap(({ name, port }) => (port ? [] : `  wire ${identifier(name)};`)),
    ...netlist.instances.map(instantiation),
    "endmodule\n",
  ].join("\n");
}
