/** A cell, or some cells in a row. */
export interface CellRun {
  /** `cell:A`, `pair:A>B`, or `run:A>B>C` for three and more. */
  id: string;
  cells: string[];
}

const familyOfRun = (length: number): string => ["cell", "pair"][length - 1] ?? "run";

/**
 * Every run of 1 to `order` cells in a sequence; one that occurs twice is given twice. The spectrum kernel
 * of two paths sums the weights of the runs that both have, and a run weighs the product of its cells.
 */
export function runsIn(sequence: string[], order: number): CellRun[] {
  const runs: CellRun[] = [];
  for (let start = 0; start < sequence.length; start++) {
    for (let end = start + 1; end <= Math.min(start + order, sequence.length); end++) {
      const cells = sequence.slice(start, end);
      runs.push({ id: `${familyOfRun(cells.length)}:${cells.join(">")}`, cells });
    }
  }
  return runs;
}

export function describeRun({ cells }: CellRun): string {
  return cells.join(" → ");
}
