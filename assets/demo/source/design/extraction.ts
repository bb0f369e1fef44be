import { SITE_UM } from "./cells.ts";
import { distance, stepsOf, type Branch, type RoutedNet, type Wire } from "./routing.ts";

const OHMS_PER_UM: Record<number, number> = { 2: 9, 3: 9, 4: 4, 5: 4, 6: 1.5 };
const OHMS_PER_VIA = 8;
const GROUND_FF_PER_UM = 0.11;
const FF_PER_VIA = 0.015;
/** Between wires on neighbouring tracks. */
const COUPLING_FF_PER_UM = 0.075;
/** Smaller couplings are grounded, as extractors do. */
const LEAST_COUPLING_FF = 0.12;

/** A terminal of a net: both are indexes. */
export interface RcNode {
  net: number;
  terminal: number;
  groundFf: number;
  couplingsFf: Map<RcNode, number>;
}

export interface RcTree {
  nodes: RcNode[];
  resistors: { from: RcNode; to: RcNode; ohms: number }[];
}

function overWires({ wires }: Branch, perUm: (wire: Wire) => number): number {
  return wires.reduce((sum, wire) => sum + perUm(wire) * SITE_UM * distance(wire.from, wire.to), 0);
}

/** A π section for each branch. */
function groundedTree({ terminals, branches }: RoutedNet, net: number): RcTree {
  const nodes = terminals.map((_, terminal): RcNode => ({
    net,
    terminal,
    groundFf: 0,
    couplingsFf: new Map(),
  }));
  const resistors = branches.map((branch) => {
    const [from, to] = [nodes[branch.from], nodes[branch.to]];
    const groundFf = overWires(branch, () => GROUND_FF_PER_UM) + FF_PER_VIA * branch.vias.length;
    from.groundFf += groundFf / 2;
    to.groundFf += groundFf / 2;
    return {
      from,
      to,
      ohms: overWires(branch, ({ layer }) => OHMS_PER_UM[layer]) + OHMS_PER_VIA * branch.vias.length,
    };
  });
  return { nodes, resistors };
}

function couple(victim: RcNode, aggressor: RcNode): void {
  victim.couplingsFf.set(aggressor, (victim.couplingsFf.get(aggressor) ?? 0) + COUPLING_FF_PER_UM * SITE_UM);
}

function groundSmallCouplings(node: RcNode): void {
  for (const [other, couplingFf] of node.couplingsFf) {
    if (couplingFf >= LEAST_COUPLING_FF) continue;
    node.groundFf += couplingFf;
    node.couplingsFf.delete(other);
  }
}

/** An RC tree for each net. A branch's coupling is lumped at its far end. */
export function extract(nets: RoutedNet[]): RcTree[] {
  const trees = nets.map(groundedTree);
  const runs = nets.flatMap(({ branches }, net) =>
    branches.flatMap(({ wires, to }) => wires.map((wire) => ({ wire, node: trees[net].nodes[to] }))),
  );
  const owners = new Map(
    runs.flatMap(({ wire, node }) => stepsOf(wire).map((step) => [step, node] as const)),
  );
  for (const { wire, node } of runs) {
    for (const step of stepsOf(wire, 1)) {
      const neighbour = owners.get(step);
      if (!neighbour || neighbour.net === node.net) continue;
      couple(node, neighbour);
      couple(neighbour, node);
    }
  }
  for (const { nodes } of trees) nodes.forEach(groundSmallCouplings);
  return trees;
}
