// Moved predictions against OpenSTA, which times the same paths with the library of each corner.
import { Project } from "../../src/app/project.ts";
import { Random } from "../../src/learn/random.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import { cornerFile, cornerNames, cornerTruth, meanErrorPercent } from "../support/corner-truth.js";
import { sourcesOf } from "../support/datasets.js";
import { hasSta } from "../support/opensta.js";
import { hasShared, sharedFile } from "../support/shared.js";

const SIGN_OFF = "ss_100C_1v60";
const TYPICAL = "tt_025C_1v80";
const COLD = "ss_n40C_1v60";
const SUBSETS = 60;

const figure = (percent) => `${percent.toFixed(2)}%`;

/** One design with its reports, from which a project of any libraries can be put together. */
async function workbenchOf(design, libraries) {
  const [netlist, spef] = await sourcesOf(
    ["netlist.v.gz", "parasitics.spef.gz"].map((name) => sharedFile("designs", design, name)),
  );
  const reports = new Map();
  for (const origin of [SIGN_OFF, TYPICAL, COLD]) {
    const { report, truthPs } = await cornerTruth(design, origin);
    reports.set(origin, { source: (await sourcesOf([report]))[0], truthPs });
  }
  return (origin, names, wiring = { netlist, spef }) => {
    const { source, truthPs } = reports.get(origin);
    const files = Object.entries({ netlist, spef }).flatMap(([kind, file]) => (wiring[kind] ? file : []));
    const project = new Project("", [source, ...files, ...names.map((name) => libraries.get(name))]);
    /** The true and the estimated error at a corner, or the code of the refusal. */
    const errorsAt = (corner, byName = false) => {
      const { voltageV, temperatureC, process } = libraries.get(corner).library;
      try {
        const target = byName ? { library: corner } : { voltageV, temperatureC, process };
        const { design: moved, basis } = project.predictor.at(target);
        return { corner, ...basis, error: meanErrorPercent(moved, truthPs[corner]) };
      } catch (error) {
        if (error instanceof InputError) return { corner, refusal: error.diagnostic.code };
        throw error;
      }
    };
    return { project, errorsAt };
  };
}

function checkEstimates(check, what, results) {
  const answered = results.filter(({ refusal }) => !refusal);
  const worst = answered.reduce((a, b) => (b.error / b.errorPercent > a.error / a.errorPercent ? b : a));
  const mean = answered.reduce((sum, { error }) => sum + error, 0) / answered.length;
  check(
    `${what}: true error over errorPercent, at worst`,
    worst.error / worst.errorPercent,
    { atMost: 2 },
    `at ${worst.corner}; ${answered.length} of ${results.length} answered, ${figure(mean)} off on average`,
  );
}

function withOwnLibrary(check, design, projectOf, names) {
  const cases = [
    ["netlist and SPEF", { netlist: true, spef: true }],
    ["SPEF alone", { spef: true }],
    ["the netlist alone", { netlist: true }],
    ["neither", {}],
  ];
  for (const [files, wiring] of cases) {
    const { errorsAt } = projectOf(SIGN_OFF, names, wiring);
    const results = names.map((corner) => errorsAt(corner, true));
    const worst = results.reduce((a, b) => (b.error > a.error ? b : a));
    const what = `${design}, tester's library, ${files}`;
    if (wiring.netlist && wiring.spef)
      check(`${what}: % off, at worst`, worst.error, { atMost: 0.5 }, worst.corner);
    else console.log(`         ${what}: ${figure(worst.error)} off at worst; ${worst.corner}`);
    checkEstimates(check, what, results);
  }
}

function leavingOneOut(check, design, projectOf, names) {
  const results = names.map((corner) => {
    const rest = names.filter((name) => name !== corner);
    return projectOf(corner === SIGN_OFF ? TYPICAL : SIGN_OFF, rest).errorsAt(corner);
  });
  for (const { corner, refusal, method, error, errorPercent } of results) {
    const outcome = refusal ?? `${method}, ${figure(error)} off, estimated ${figure(errorPercent)}`;
    console.log(`         ${design} without ${corner}: ${outcome}`);
  }
  checkEstimates(check, `${design}, each corner left out`, results);
}

function fromSubsets(check, design, projectOf, names) {
  const random = new Random(1);
  const results = Array.from({ length: SUBSETS }, (_, i) => {
    const origin = [SIGN_OFF, TYPICAL, COLD][i % 3];
    const kept = names.filter((name) => name === origin || random.uniform() < 0.5);
    const { errorsAt } = projectOf(origin, kept);
    return names.filter((name) => !kept.includes(name)).map((corner) => ({ ...errorsAt(corner), kept }));
  }).flat();
  checkEstimates(check, `${design}, ${SUBSETS} random halves of the libraries`, results);
}

function findingTheOrigin(check, design, projectOf, names) {
  const origins = [SIGN_OFF, TYPICAL, COLD];
  const found = origins.filter((origin) => {
    const { corners } = projectOf(origin, names).project;
    return corners.libraryOf().name.endsWith(origin);
  });
  check(`${design}: reports whose library is found among all`, found.length, { atLeast: origins.length });
}

export default async function cornersBench(check) {
  if (!hasShared || !hasSta) return console.log("  skipped: this needs ../shared and OpenSTA");
  const names = cornerNames();
  const sources = await sourcesOf(names.map(cornerFile));
  const libraries = new Map(names.map((name, i) => [name, sources[i]]));
  for (const design of ["cora16", "clocking"]) {
    const projectOf = await workbenchOf(design, libraries);
    const cold = names.filter((name) => name.startsWith("ss_n40C") && !name.endsWith("1v40"));
    const between = projectOf(COLD, cold).errorsAt("ss_n40C_1v40");
    const estimate = `estimated ${figure(between.errorPercent)}`;
    check(`${design}, at 1.40 V between five libraries: % off`, between.error, { atMost: 1 }, estimate);
    for (const study of [findingTheOrigin, withOwnLibrary, leavingOneOut, fromSubsets])
      study(check, design, projectOf, names);
  }
}
