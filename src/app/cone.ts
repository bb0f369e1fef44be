import { analyseCones } from "../analyses/cone/analyse-cones.ts";
import { Cycle, type Vectors } from "../analyses/cone/cycle.ts";
import { generateVectors } from "../analyses/cone/generate.ts";
import { ClockPeriods } from "../analyses/dataset/periods.ts";
import { netlistMismatch } from "../analyses/design/other-netlist.ts";
import { registerName, TimingGraph } from "../circuit/delay/graph.ts";
import type { Circuit } from "../circuit/logic/circuit.ts";
import { linkCircuit } from "../circuit/logic/link.ts";
import { coneSettingsSchema, type ConeAnalysis, type ConeSettings } from "../model/cone.ts";
import type { Path } from "../model/design.ts";
import { InputError } from "../model/diagnostic.ts";
import type { Progress } from "../model/progress.ts";
import type { Source } from "../model/source.ts";
import { countOf, listOf } from "../model/words.ts";
import { loadProject, projectInput, type Project } from "./project.ts";
import { membersOf, readMember } from "./read-files.ts";
import { requirePath } from "./retime.ts";
import { RunLog } from "./runs.ts";
import { job, query } from "./use-case.ts";

const GENERATED_CANDIDATES = 8;

const cones = new RunLog<ConeSettings, ConeAnalysis>("cone");

function refuse(code: string, message: string, hint: string, file?: string): never {
  throw new InputError({ code, file, message, hint });
}

/** Those of later files come first, so that a name that is used again means the newest. */
function patternsIn(sources: Source[]): Vectors[] {
  return sources
    .toReversed()
    .flatMap(({ name: file, patterns: set }) =>
      set ? set.patterns.map((pattern) => ({ ...pattern, inputs: set.inputs, hold: set.hold, file })) : [],
    );
}

async function givenVectors(
  project: Project,
  { file, pattern, hold }: ConeSettings,
  progress: Progress,
): Promise<Vectors> {
  const members = file === undefined ? undefined : await membersOf({ path: file }, progress);
  const all = patternsIn(
    members ? await Promise.all(members.map((member) => readMember(member, []))) : project.sources,
  );
  const place = file ?? project.file;
  if (all.length === 0)
    refuse(
      "cone.no-pattern",
      "It holds no two-vector pattern.",
      "Import a pattern file, or have a pattern generated (--generate).",
      place,
    );
  const hint = `Choose one (--pattern): ${listOf(
    all.map(({ name }) => name),
    5,
  )}.`;
  if (pattern === undefined && all.length > 1)
    refuse("cone.which-pattern", `It holds ${countOf(all.length, "pattern")}.`, hint, place);
  const found =
    all.find(({ name }) => name === (pattern ?? name)) ??
    refuse("cone.unknown-pattern", `There is no pattern ${pattern}.`, hint, place);
  return { ...found, hold: { ...found.hold, ...hold } };
}

/** The setup paths of the chosen path's corner, else of the first, with the longest period first. */
function setupPaths({ design }: Project, chosen?: Path): Path[] {
  const setup = design.paths.filter(({ type }) => type === "max");
  const periods = new ClockPeriods(design.paths);
  const periodPs = (path: Path): number => (path.predictedPs ?? 0) / periods.cyclesOf(path);
  return setup
    .filter(({ corner }) => corner === (chosen ?? setup[0]).corner)
    .sort((a, b) => periodPs(b) - periodPs(a));
}

/** For a generated pattern: the path's endpoint, and a few others of its startpoint, from slow to fast. */
function endpointsFrom(circuit: Circuit, target: Path, paths: Path[]): string[] {
  const names = [target, ...paths.filter(({ startpoint }) => startpoint === target.startpoint)]
    .map(({ endpoint, endPin }) => (endPin ? `${registerName(endpoint, endPin)}/${endPin}` : endpoint))
    .filter((name) => circuit.findNet(name) !== undefined || circuit.findGate(name));
  const distinct = [...new Set(names)];
  return distinct.filter((_, i) => i % Math.ceil(distinct.length / GENERATED_CANDIDATES) === 0);
}

/** Which endpoint failed in one cycle, and through which gates. */
export const cone = job(
  { ...projectInput, settings: coneSettingsSchema.prefault({}) },
  async ({ project: file, settings }, progress) => {
    progress("Loading the project");
    const project = loadProject(file, "electrical");
    const { generate } = settings;
    const chosen = typeof generate === "number" ? requirePath(project, generate) : undefined;
    const paths = setupPaths(project, chosen);
    const sources = project.corners.sourcesFor(paths[0] && project.corners.reportOf(paths[0]));
    const { circuit, warnings: aboutNetlist } = linkCircuit(sources, settings.top);
    const { vectors, path } =
      generate === undefined
        ? { vectors: await givenVectors(project, settings, progress), path: undefined }
        : await generateVectors(circuit, chosen ? [chosen] : paths, settings, progress);

    const endpoints =
      path && settings.endpoints.length === 0 ? endpointsFrom(circuit, path, paths) : settings.endpoints;
    const cycle = new Cycle(circuit, new TimingGraph(sources, paths, circuit), paths, vectors, settings.slow);
    const analysis = analyseCones(cycle, paths, { ...settings, endpoints }, progress);
    const mismatch = netlistMismatch(circuit, paths);
    return cones.keep(project, settings, analysis.headline, {
      ...analysis,
      pattern: vectors.name,
      generatedFor: path?.number,
      warnings: [
        // A black box that matters shows as an unknown input.
        ...aboutNetlist.filter(({ code }) => code !== "netlist.black-boxes"),
        ...(mismatch
          ? [{ code: "cone.other-netlist", message: `${mismatch} The netlist's are simulated.` }]
          : []),
        ...analysis.warnings,
      ],
    });
  },
);

/** The newest run, or null, and what a new one can be made from. */
export const getCone = query(projectInput, ({ project }) => {
  const { sources, design } = loadProject(project);
  return {
    run: cones.find(project) ?? null,
    patterns: [...new Set(patternsIn(sources).map(({ name }) => name))],
    hasDesign: sources.some(({ netlist }) => netlist) && sources.some(({ library }) => library),
    paths: design.paths.length,
  };
});
