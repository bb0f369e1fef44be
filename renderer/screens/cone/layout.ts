import type { ConeNode } from "../../../src/model/cone.ts";

export interface Place {
  /** Gates between the node and the endpoint, by its longest route. */
  depth: number;
  /** 0 on the main path. The other nodes of a column are stacked above it. */
  row: number;
}

/**
 * A layered drawing of the nodes in `shown`, which begins with the main path. Nodes that lead to the endpoint
 * only through hidden ones get no place. A column is ordered by the mean row of what its nodes feed.
 */
export function placeNodes(
  nodes: ConeNode[],
  mainNodes: number,
  isShown: (node: ConeNode) => boolean,
): Map<number, Place> {
  const end = mainNodes - 1;
  const fed = new Map<number, number[]>([[end, []]]);
  for (const node of fed.keys()) {
    for (const input of nodes[node].inputs.filter((i) => isShown(nodes[i])))
      fed.set(input, [...(fed.get(input) ?? []), node]);
  }
  const depths = new Map([[end, 0]]);
  const depthOf = (node: number): number => {
    if (!depths.has(node)) depths.set(node, 1 + Math.max(...fed.get(node)!.map(depthOf)));
    return depths.get(node)!;
  };

  const places = new Map<number, Place>();
  const meanRow = (node: number): number =>
    fed.get(node)!.reduce((sum, next, _, { length }) => sum + places.get(next)!.row / length, 0);
  for (const [depth, column] of [...Map.groupBy(fed.keys(), depthOf)].sort(([a], [b]) => a - b)) {
    const others = column.filter((node) => node >= mainNodes).sort((a, b) => meanRow(a) - meanRow(b));
    for (const node of column) places.set(node, { depth, row: others.indexOf(node) + 1 });
  }
  return places;
}
