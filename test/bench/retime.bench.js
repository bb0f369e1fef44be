import { join } from "node:path";
import { analyseCones } from "../../src/analyses/cone/analyse-cones.ts";
import { Cycle } from "../../src/analyses/cone/cycle.ts";
import { endpointsOf } from "../../src/analyses/cone/endpoints.ts";
import { addRegimes, linearErrors, linearised } from "../../src/analyses/cone/linear-model.ts";
import { importFiles } from "../../src/app/import.ts";
import { loadProject } from "../../src/app/project.ts";
import { retime } from "../../src/app/retime.ts";
import { TimingGraph } from "../../src/circuit/delay/graph.ts";
import { linkCircuit } from "../../src/circuit/logic/link.ts";
import { Random } from "../../src/learn/random.ts";
import { quantile } from "../../src/learn/statistics.ts";
import { percent } from "../../src/model/words.ts";
import { hasSta, swapsInSta } from "../support/opensta.js";
import { designFiles, hasShared, scratchFolder, sharedFile } from "../support/shared.js";
import { swapTrials } from "../support/swap-trials.js";

const SWAPS = 30;
const SAMPLES = [
  { seed: 1, cones: 20, draws: 30 },
  { seed: 2, cones: 100, draws: 100 },
];
const DESIGNS = {
  aes: {
    within: 1,
    psPerUnit: 1,
    constraints: "create_clock -name clk -period 1050 [get_ports clk]\nset sta_crpr_enabled 0",
    extra: [sharedFile("designs/aes/wire-loads.sdc.gz")],
  },
  cora16: {
    within: 5,
    psPerUnit: 1000,
    constraints: "create_clock -name clk -period 8.8 [get_ports clk]\nset_propagated_clock clk",
    extra: [],
  },
};

async function checkSwaps(check, title, project, trials, expectedPs) {
  const errors = [];
  for (const [i, { path, instance, cell }] of trials.entries()) {
    const { changed } = await retime.run({ project, whatIf: { swaps: [{ instance, cell }] } });
    errors.push(Math.abs(changed.find((row) => row.path === path.number).dataChangePs / expectedPs[i] - 1));
  }
  const detail = `median ${percent(quantile(errors, 0.5), 2)}, ${errors.filter((error) => error <= 0.1).length} of ${SWAPS} within 10%`;
  check(
    `${title}: worst % error of a swap against OpenSTA`,
    100 * Math.max(...errors),
    { atMost: 10 },
    detail,
  );
}

/** At the slowest endpoint of each of some random patterns, glitches and all. No model has seen these draws. */
function sampleCones({ sources, design: { paths } }, { seed, cones, draws }) {
  const { circuit } = linkCircuit(sources);
  const [graph, random] = [new TimingGraph(sources, paths, circuit), new Random(seed)];
  const inputs = [...circuit.inputs, ...circuit.registers].map((input) => input.name);
  const vector = () => inputs.map(() => random.below(2)).join("");
  const endpoints = endpointsOf(circuit, []);
  return Array.from({ length: cones }, () => {
    const cycle = new Cycle(circuit, graph, paths, {
      name: "p",
      inputs,
      first: vector(),
      second: vector(),
      hold: {},
    });
    const waveforms = cycle.simulate(cycle.coneOf(endpoints.map(({ net }) => net)));
    const needsPs = (endpoint) => cycle.captureOf(endpoint, waveforms)?.timePs ?? -Infinity;
    const slowest = endpoints.reduce((a, b) => (needsPs(b) > needsPs(a) ? b : a));
    const [model, plane] = [0, 1].map(() => linearised(cycle, slowest, waveforms));
    addRegimes(cycle, [model], new Random(100 + seed));
    const [errors, planeErrors] = linearErrors(cycle, [model, plane], random, draws);
    const { warnings } = analyseCones(cycle, paths, {
      endpoints: [slowest.name],
      variationPercent: 5,
      seed: 1,
    });
    return { errors, planeErrors, isFlagged: warnings.some(({ code }) => code === "cone.not-linear") };
  });
}

const misses = (errors) => errors.filter((error) => error > 0.015).length;

function describeMisses(cones) {
  const [errors, planeErrors] = ["errors", "planeErrors"].map((key) => cones.flatMap((cone) => cone[key]));
  return `${misses(errors)} of ${errors.length} draws miss 1.5%, and ${misses(planeErrors)} with the nominal plane alone`;
}

function checkLinearModel(check, name, loaded) {
  const cones = SAMPLES.flatMap((sample) => sampleCones(loaded, sample));
  const worst = Math.max(...cones.flatMap(({ errors }) => errors));
  check(
    `${name}: worst % error of the linear model at 3% variation`,
    100 * worst,
    { atMost: 1.5 },
    describeMisses(cones),
  );
  const missing = cones.filter(({ errors, planeErrors }) => misses([...errors, ...planeErrors]) > 0);
  check(
    `${name}: cones that miss 1.5% without a warning, even with the nominal plane alone`,
    missing.filter(({ isFlagged }) => !isFlagged).length,
    { atMost: 0 },
    `${missing.length} of ${cones.length} miss, and ${cones.filter(({ isFlagged }) => isFlagged).length} have the warning`,
  );
}

export default async function (check) {
  if (!hasShared) return console.log("  skipped: there is no ../shared");
  if (!hasSta) console.log("  swaps skipped: there is no sta");
  for (const [name, { within, psPerUnit, constraints, extra }] of Object.entries(DESIGNS)) {
    const project = join(scratchFolder(), `${name}.slackscope`);
    const files = designFiles(name).filter((file) => !file.endsWith(".def.gz"));
    const netlist = sharedFile("designs", name, "netlist.v.gz");
    await importFiles.run({ project, files: [...files, netlist].map((path) => ({ path })) });
    const { agreement, paths } = await retime.run({ project });
    check(
      `${name}: % error on 99% of paths`,
      100 * agreement.error99,
      { atMost: within },
      `${agreement.paths} of ${paths.length} re-timed`,
    );

    const loaded = loadProject(project, "electrical");
    if (hasSta) {
      const trials = swapTrials(loaded, SWAPS, 2);
      const top = linkCircuit(loaded.sources).circuit.name;
      const expected = swapsInSta({ files: [...files, netlist, ...extra], top, constraints }, trials);
      await checkSwaps(
        check,
        name,
        project,
        trials,
        expected.map(({ arrival }) => arrival * psPerUnit),
      );
    }
    checkLinearModel(check, name, loaded);
  }
}
