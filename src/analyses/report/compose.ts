import { isSameScope, type Scope } from "../../model/dataset.ts";
import type { PathEnds } from "../../model/design.ts";
import type { Section } from "../../model/report.ts";
import { scopeText } from "../../model/scope-words.ts";
import { inputsSection, limitsSection, settingsSections } from "./background.ts";
import { causeSections, undiagnosedSection } from "./causes.ts";
import { correlationSection } from "./correlation.ts";
import { dieFrame } from "./exhibits.ts";
import type { Findings, Run } from "./findings.ts";
import { monitorsSection } from "./monitors.ts";
import { rulesSection } from "./rules.ts";
import { speedpathsSection } from "./speedpaths.ts";

function filterCautions(subject: string, scope: Scope = {}): string[] {
  const filter = scopeText(scope);
  return filter ? [`The ${subject} is filtered: ${filter}.`] : [];
}

function otherScopeCautions(subject: string, { parameters }: Run<object, object>, scope: Scope): string[] {
  return isSameScope(parameters.scope, scope) ? [] : [`The ${subject} does not use this report's filter.`];
}

function cautionsOn(subject: string, { stale, renumbered, parameters }: Run<object, object>): string[] {
  const since = renumbered
    ? "a timing report has been removed since, so its path numbers no longer hold"
    : "files have been imported or removed since";
  return [
    ...(stale ? [`The ${subject} is out of date: ${since}.`] : []),
    ...filterCautions(subject, parameters.scope),
  ];
}

/** A run whose path numbers no longer hold must not borrow the ends of today's paths. */
const endsFor = ({ renumbered }: Run<object, object>, paths: PathEnds[]): PathEnds[] =>
  renumbered ? [] : paths;

function diagnosisSections(
  run: NonNullable<Findings["diagnosis"]>,
  { correlation, paths }: Findings,
): Section[] {
  const { causes, rules, dieArea } = run.result;
  const { settings, fromSpeedpaths } = run.parameters;
  const cautions = [
    ...cautionsOn("diagnosis", run),
    ...(settings.features
      ? [`The diagnosis tried only these feature types: ${settings.features.join(", ")}.`]
      : []),
    ...(fromSpeedpaths
      ? ["The diagnosis is of delays inferred from pattern results, not of path tests."]
      : []),
  ];
  // Every section carries them, since one slide may be shown without the rest.
  return [
    ...causeSections(causes, endsFor(run, paths), dieFrame(dieArea, correlation?.byPath)),
    ...rulesSection(rules),
  ].map((section) => ({
    ...section,
    cautions,
  }));
}

/** Everything that could go in a report, in the default order. The summary is made once the user has picked. */
export function composeSections(findings: Findings): Section[] {
  const { scope, correlation, diagnosis, noDiagnosis, speedpaths, monitors, files, paths } = findings;
  return [
    correlation && {
      ...correlationSection(correlation, paths),
      cautions: filterCautions("correlation", scope),
    },
    diagnosis && diagnosisSections(diagnosis, findings),
    correlation && noDiagnosis ? undiagnosedSection(noDiagnosis) : undefined,
    speedpaths && {
      ...speedpathsSection(speedpaths.result, endsFor(speedpaths, paths)),
      cautions: [
        ...cautionsOn("speedpath ranking", speedpaths),
        ...otherScopeCautions("speedpath ranking", speedpaths, scope),
      ],
    },
    monitors && { ...monitorsSection(monitors), cautions: cautionsOn("monitor selection", monitors) },
    inputsSection(files),
    settingsSections(findings),
    limitsSection(findings),
  ].flatMap((sections) => sections ?? []);
}
