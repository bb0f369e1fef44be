import type { NetParasitics, PiModel, RcNetwork } from "../../model/layout.ts";

export const PS_PER_OHM_FF = 1e-3;

interface Branch {
  node: number;
  parent: number;
  ohm: number;
}

/** Parents come first. A resistor that closes a loop is left out, which can only overstate delay. */
function spanningTree({ groundFf, resistors }: RcNetwork, root: number): Branch[] {
  const neighbours = groundFf.map((): Branch[] => []);
  for (const [a, b, ohm] of resistors) {
    neighbours[a].push({ node: b, parent: a, ohm });
    neighbours[b].push({ node: a, parent: b, ohm });
  }
  const reached = new Set([root]);
  const tree: Branch[] = [];
  for (const node of reached) {
    for (const branch of neighbours[node]) {
      if (reached.has(branch.node)) continue;
      reached.add(branch.node);
      tree.push(branch);
    }
  }
  return tree;
}

const trees = new WeakMap<RcNetwork, Branch[]>();

/**
 * The pi model whose admittance has the tree's first three moments (O'Brien and Savarino, 1989), and each
 * node's Elmore delay. What no resistor joins to the driver is taken to be at the driver.
 */
function reduceTree(tree: Branch[], root: number, nodeFf: number[]): PiModel {
  const y1 = Float64Array.from(nodeFf);
  const [y2, y3] = [new Float64Array(y1.length), new Float64Array(y1.length)];
  for (const { node, parent, ohm } of tree.toReversed()) {
    y1[parent] += y1[node];
    y2[parent] += y2[node] - ohm * y1[node] ** 2;
    y3[parent] += y3[node] - 2 * ohm * y1[node] * y2[node] + ohm ** 2 * y1[node] ** 3;
  }
  const elmorePs = nodeFf.map(() => 0);
  for (const { node, parent, ohm } of tree)
    elmorePs[node] = elmorePs[parent] + ohm * y1[node] * PS_PER_OHM_FF;

  const totalFf = nodeFf.reduce((sum, ff) => sum + ff, 0);
  if (!(y3[root] > 0)) return { nearFf: totalFf, ohm: 0, farFf: 0, elmorePs };
  const farFf = y2[root] ** 2 / y3[root];
  return { nearFf: totalFf - farFf, ohm: -(y3[root] ** 2) / y2[root] ** 3, farFf, elmorePs };
}

/**
 * What the driver of a net sees, with its own capacitance times `scale`, `pinFf` added at each of its `pins`
 * and `extraFf` at the driver. Coupling capacitance counts once, as if every neighbour were quiet.
 */
export function reduceNet(parasitics: NetParasitics, pinFf: number[], extraFf: number, scale = 1): PiModel {
  const { network, piModel, totalFf } = parasitics;
  const pinsFf = pinFf.reduce((sum, ff) => sum + ff, 0);
  if (piModel)
    return { ...piModel, nearFf: scale * piModel.nearFf + extraFf, farFf: scale * piModel.farFf + pinsFf };
  const root = network?.drivers[0];
  if (!network || root === undefined)
    return { nearFf: scale * totalFf + pinsFf + extraFf, ohm: 0, farFf: 0, elmorePs: pinFf.map(() => 0) };

  const nodeFf = network.groundFf.map((ff, node) => scale * ff + (pinFf[node] ?? 0));
  for (const [node, ff] of network.couplings) nodeFf[node] += scale * ff;
  nodeFf[root] += extraFf;
  if (!trees.has(network)) trees.set(network, spanningTree(network, root));
  return reduceTree(trees.get(network)!, root, nodeFf);
}
