/** The fastest of several runs, in seconds: the one that other work on the machine disturbed least. */
export async function seconds(work, runs = 3) {
  let best = Infinity;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    await work();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}
