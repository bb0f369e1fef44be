import { join } from "node:path";
import { Cycle } from "../../src/analyses/cone/cycle.ts";
import { endpointsOf } from "../../src/analyses/cone/endpoints.ts";
import { linearErrors, linearised } from "../../src/analyses/cone/explain.ts";
import { importFiles } from "../../src/app/import.ts";
import { loadProject } from "../../src/app/project.ts";
import { retime } from "../../src/app/retime.ts";
import { TimingGraph } from "../../src/circuit/delay/graph.ts";
import { linkCircuit } from "../../src/circuit/logic/link.ts";
import { generatePatterns } from "../../src/circuit/sat/generate-patterns.ts";
import { Random } from "../../src/learn/random.ts";
import { quantile } from "../../src/learn/statistics.ts";
import { percent } from "../../src/model/words.ts";
import { hasSta, swapsInSta } from "../support/opensta.js";
import { designFiles, hasShared, scratchFolder, sharedFile } from "../support/shared.js";
import { swapTrials } from "../support/swap-trials.js";

const SWAPS = 30;
const CONES = 40;
const DRAWS = 50;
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

/** The linear model at the endpoints of random paths, each under a pattern generated for it. */
async function checkLinearModel(check, name, { sources, design: { paths } }) {
  const { circuit } = linkCircuit(sources);
  const [graph, random] = [new TimingGraph(sources, paths, circuit), new Random(1)];
  const sample = Array.from(random.permutation(paths.length).slice(0, 10 * CONES), (i) => paths[i]);
  const { set, targets } = await generatePatterns(circuit, sample, {
    count: 1,
    launch: "enhanced-scan",
    seed: 1,
  });
  const byCone = targets
    .filter(({ patterns }) => patterns.length > 0)
    .slice(0, CONES)
    .map(({ path, patterns: [pattern] }) => {
      const cycle = new Cycle(circuit, graph, paths, {
        ...set.patterns[pattern],
        inputs: set.inputs,
        hold: {},
      });
      const [endpoint] = endpointsOf(circuit, [paths[path - 1].endpoint]);
      const model = linearised(cycle, endpoint, cycle.simulate(cycle.coneOf([endpoint.net])));
      return linearErrors(cycle, [model], random, DRAWS)[0];
    });
  const errors = byCone.flat();
  const good = byCone.filter((own) => Math.max(...own) <= 0.015).length;
  const detail = `99th percentile ${percent(quantile(errors, 0.99), 2)}, median ${percent(quantile(errors, 0.5), 3)}; ${good} of ${byCone.length} cones within 1.5% in all ${DRAWS} draws`;
  check(
    `${name}: worst % error of the linear model at 3% variation`,
    100 * Math.max(...errors),
    { atMost: 1.5 },
    detail,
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
    await checkLinearModel(check, name, loaded);
  }
}
