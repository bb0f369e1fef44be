import { Random } from "../../src/learn/random.ts";

const PERIOD_PS = 700;
const DIE_UM = 100;

/**
 * A made-up placed and routed design: blocks of gates in levels, and paths that wander through a block, so
 * that they share gates as real ones do. `reach` is how far along a level one step may go.
 */
export function madeUpDesign({
  blocks = 12,
  pathsPerBlock = 50,
  width = 8,
  depth = 8,
  reach = 3,
  seed = 7,
} = {}) {
  const random = new Random(seed);
  const side = Math.ceil(Math.sqrt(blocks));
  const gate = (block, level, slot) => {
    const cell = level === 0 ? "DFF" : `C${random.below(16)}`;
    const layers = ["m1", "m2", "m3"].slice(0, 1 + random.below(3));
    const totalFf = 1 + 3 * random.uniform();
    return {
      instance: `b${block}/g${level}_${slot}`,
      cell,
      vt: cell < "C13" ? "LVT" : "SVT",
      cellPs: 20 + 60 * random.uniform(),
      wirePs: 8 * random.uniform(),
      xUm: (DIE_UM * ((block % side) + random.uniform())) / side,
      yUm: (DIE_UM * (Math.floor(block / side) + random.uniform())) / side,
      loadFf: totalFf + 2,
      maxLoadFf: cell === "C3" ? 4.5 : 50,
      parasitics: { totalFf, couplingFf: totalFf * random.uniform() },
      route: {
        vias: 2 + random.below(4),
        lengthUmByLayer: Object.fromEntries(layers.map((name) => [name, 9 * random.uniform()])),
      },
    };
  };
  const paths = [];
  for (let block = 0; block < blocks; block++) {
    const levels = Array.from({ length: depth }, (_, level) =>
      Array.from({ length: width }, (_, slot) => gate(block, level, slot)),
    );
    for (let k = 0; k < pathsPerBlock; k++) {
      let [slot, edge] = [random.below(width), random.below(2)];
      const stages = levels.slice(0, depth - random.below(3)).map((level, s) => {
        const inputEdge = s === 0 || edge ? "rise" : "fall";
        [slot, edge] = [(slot + random.below(reach)) % width, 1 - edge];
        return { ...level[slot], inputEdge, edge: edge ? "rise" : "fall" };
      });
      const [skewPs, uncertaintyPs] = [random.normal(0, 10), 20 * random.below(2)];
      const predictedPs = stages.reduce(
        (sum, { cellPs, wirePs }) => sum + cellPs + wirePs,
        30 - skewPs + uncertaintyPs,
      );
      paths.push({
        number: paths.length + 1,
        name: `P${paths.length + 1}`,
        type: "max",
        startpoint: stages[0].instance,
        endpoint: `${stages.at(-1).instance}_reg`,
        launch: { edgePs: 0, latencyPs: 100 },
        capture: { edgePs: PERIOD_PS, latencyPs: 100 + skewPs },
        uncertaintyPs,
        stages,
        predictedPs,
        slackPs: PERIOD_PS - predictedPs,
        xUm: stages[0].xUm,
        yUm: stages[0].yUm,
        columns: { droop: 50 * random.uniform() },
      });
    }
  }
  return { paths };
}

/**
 * Simulated silicon. `slowdown(stage, driver, die)` and `extraPs(path)` are what is planted, `staticSigma`
 * is each gate's fixed offset, and `read(ps, { path, die, random })` may lose a value or return `[ps, bound]`.
 * `truthPs` is every path's delay on the average die, without the noise that changes from die to die.
 */
export function simulate(design, options = {}) {
  const {
    seed = 1,
    dieCount = 12,
    staticSigma = 0,
    localSigma = 0.04,
    testerPs = 2,
    condition = {},
  } = options;
  const { slowdown = () => 0, extraPs = () => 0, isMeasured = () => true, read = (ps) => ps } = options;
  const random = new Random(seed);
  const dies = Array.from({ length: dieCount }, (_, d) => ({
    lot: `L${(d >> 1) % 2}`,
    wafer: `${d % 2}`,
    id: `${d}`,
  }));
  const speeds = dies.map(() => random.normal(1.05, 0.03));
  const offsets = new Map();
  const offsetsOf = ({ instance }) => {
    if (!offsets.has(instance)) {
      offsets.set(instance, {
        fixed: random.normal(0, staticSigma),
        local: dies.map(() => random.normal(0, localSigma)),
      });
    }
    return offsets.get(instance);
  };
  const [paths, truthPs, columns] = [[], [], { path: [], die: [], measuredPs: [], bound: [] }];
  for (const path of design.paths) {
    const [own, basePs] = [path.stages.map(offsetsOf), path.predictedPs + extraPs(path)];
    const before = columns.path.length;
    let totalPs = 0;
    dies.forEach((die, d) => {
      let ps = basePs;
      path.stages.forEach((stage, s) => {
        ps += stage.cellPs * (slowdown(stage, path.stages[s - 1], die) + own[s].fixed + own[s].local[d]);
      });
      ps = speeds[d] * ps + random.normal(0, testerPs);
      totalPs += ps;
      const reading = isMeasured(path) ? read(ps, { path, die: d, random }) : undefined;
      if (reading === undefined) return;
      columns.path.push(paths.length);
      columns.die.push(d);
      columns.measuredPs.push(reading[0] ?? reading);
      columns.bound.push(reading[1] ?? 0);
    });
    truthPs.push(totalPs / dieCount);
    if (columns.path.length > before) paths.push(path);
  }
  const observations = {
    path: Int32Array.from(columns.path),
    die: Int32Array.from(columns.die),
    measuredPs: Float64Array.from(columns.measuredPs),
    bound: Int8Array.from(columns.bound),
    repeats: new Uint32Array(columns.path.length).fill(1),
  };
  const predictedPs = Float64Array.from(paths, (path) => path.predictedPs);
  const dataset = {
    design,
    paths,
    predictedPs,
    hasPrediction: true,
    withoutMargin: false,
    dies,
    condition,
    observations,
  };
  return { dataset, truthPs, speeds };
}

/** A slowdown from sizes by cell id. */
export const slowCells = (sizes) => (stage) => sizes[`cell:${stage.cell}:${stage.edge}`] ?? 0;

/** Keeps five dies, and half of their measurements at random. */
export function fiveDiesHalfMissing(seed) {
  const random = new Random(seed);
  return ({ die }) => die <= 5 && random.uniform() < 0.5;
}

/** Scores as the independent simulator does: a cause also counts for its first three alternatives. */
export function scoreCauses({ causes }, planted) {
  const namesOf = ({ id, confoundedWith }) => [id, ...confoundedWith.slice(0, 3)];
  const top = causes.slice(0, Object.keys(planted).length).flatMap(namesOf);
  const sized = causes.filter(({ id }) => id in planted);
  return {
    found: Object.keys(planted).filter((id) => top.includes(id)).length,
    falseCauses: causes.filter((cause) => cause.significant && !namesOf(cause).some((id) => id in planted))
      .length,
    errors: sized.map(({ id, relative }) => Math.abs(relative / planted[id] - 1)),
    covered: sized.filter(
      ({ id, relativeInterval: [low, high] }) => low <= planted[id] && planted[id] <= high,
    ).length,
  };
}
