import { join } from "node:path";
import { analyseCones } from "../../src/analyses/cone/analyse-cones.ts";
import { Cycle } from "../../src/analyses/cone/cycle.ts";
import { endpointsOf } from "../../src/analyses/cone/endpoints.ts";
import { linearErrors, linearised } from "../../src/analyses/cone/linear-model.ts";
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
const CONES = 20;
const DRAWS = 30;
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

/** The linear model at the slowest endpoint of each of some random patterns, glitches and all. */
function checkLinearModel(check, name, { sources, design: { paths } }) {
  const { circuit } = linkCircuit(sources);
  const [graph, random] = [new TimingGraph(sources, paths, circuit), new Random(1)];
  const inputs = [...circuit.inputs, ...circuit.registers].map((input) => input.name);
  const vector = () => inputs.map(() => random.below(2)).join("");
  const endpoints = endpointsOf(circuit, []);
  const cones = Array.from({ length: CONES }, () => {
    const cycle = new Cycle(circuit, graph, paths, {
      name,
      inputs,
      first: vector(),
      second: vector(),
      hold: {},
    });
    const waveforms = cycle.simulate(cycle.coneOf(endpoints.map(({ net }) => net)));
    const needsPs = (endpoint) => cycle.captureOf(endpoint, waveforms)?.timePs ?? -Infinity;
    const slowest = endpoints.reduce((a, b) => (needsPs(b) > needsPs(a) ? b : a));
    const [errors] = linearErrors(cycle, [linearised(cycle, slowest, waveforms)], random, DRAWS);
    const { warnings } = analyseCones(cycle, paths, {
      endpoints: [slowest.name],
      variationPercent: 5,
      seed: 1,
    });
    return { errors, isFlagged: warnings.some(({ code }) => code === "cone.not-linear") };
  });
  const byCone = cones.map((cone) => cone.errors);
  const errors = byCone.flat();
  const within = (some) => some.filter((error) => error <= 0.015).length;
  const detail = `median ${percent(quantile(errors, 0.5), 3)}; within 1.5% in ${within(errors)} of ${errors.length} draws, and in all draws on ${within(byCone.map((own) => Math.max(...own)))} of ${CONES} cones`;
  check(
    `${name}: worst % error of the linear model at 3% variation`,
    100 * Math.max(...errors),
    { atMost: 1.5 },
    detail,
  );
  const missing = cones.filter((cone) => within(cone.errors) < DRAWS);
  check(
    `${name}: cones that miss 1.5% without a warning`,
    missing.filter(({ isFlagged }) => !isFlagged).length,
    { atMost: 0 },
    `${missing.length} of ${CONES} miss, and ${cones.filter(({ isFlagged }) => isFlagged).length} have the warning`,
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
