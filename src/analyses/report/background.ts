// What a reviewer needs to judge the findings: the files, the settings, and the limits.
import type { Diagnostic } from "../../model/diagnostic.ts";
import { METHOD_TITLES, type MonitorSettings } from "../../model/monitors.ts";
import type { RankingSettings } from "../../model/ranking-settings.ts";
import { sectionOf, type Point, type Section } from "../../model/report.ts";
import { describeScope } from "../../model/scope-words.ts";
import { conditionName } from "../../model/silicon.ts";
import { DIE_STATISTICS, type SpeedpathSettings } from "../../model/speedpaths.ts";
import { countOf, fixed, listOf } from "../../model/words.ts";
import { detectionLimits } from "./causes.ts";
import { table } from "./exhibits.ts";
import type { Findings, InputFile, Run } from "./findings.ts";

type Phrase = string | false | undefined;

/** A project of many lots has hundreds of files, each with its own notes. */
const MOST_LINES = 8;

function point(topic: string, phrases: Phrase[]): Point[] {
  const lines = [...new Set(phrases.filter(Boolean))];
  const more =
    lines.length > MOST_LINES ? [`And ${lines.length - MOST_LINES} more, which the app lists.`] : [];
  return lines.length === 0 ? [] : [{ topic, text: [...lines.slice(0, MOST_LINES), ...more].join("\n") }];
}

function counted(subject: string, counts: Record<string, number> = {}): Phrase {
  const parts = Object.entries(counts).map(([what, count]) => `${fixed(count, 0)} ${what}`);
  return parts.length > 0 && `${subject}: ${parts.join("; ")}.`;
}

export function inputsSection(files: InputFile[]): Section {
  return sectionOf({
    id: "inputs",
    label: "Inputs",
    isBackground: true,
    headline: `This report rests on ${countOf(files.length, "file")}.`,
    tables: table(
      { id: "files", title: "Files", note: "Each hash is of the file's content, decompressed.", shown: 40 },
      files,
      [
        { header: "File", value: (file) => file.name },
        { header: "Holds", value: (file) => file.holds },
        { header: "SHA-256", value: (file) => file.sha256 },
      ],
    ),
  });
}

function diagnosisSettings({ features, kernels, c, epsilonPs }: RankingSettings): Phrase[] {
  return [
    features ? `only the feature types ${features.join(", ")}` : "every type of feature that the data has",
    [kernels, c, epsilonPs].some((value) => value !== undefined) && "the SVR tuned by the author",
  ];
}

function speedpathSettings({ method, statistic, top }: SpeedpathSettings): Phrase[] {
  return [`the ${method} method`, `on ${DIE_STATISTICS[statistic]}`, `top ${top}`];
}

function monitorSettings(settings: MonitorSettings): Phrase[] {
  const { method, order, features, weights, repeats, maxSlackPs } = settings;
  const lists = (["include", "exclude", "existing", "testable"] as const).map(
    (role) => settings[role] && `${role}: ${settings[role].source}`,
  );
  return [
    `method “${METHOD_TITLES[method]}”`,
    `runs of up to ${countOf(order, "cell")}`,
    features.length > 0 && `also ${listOf(features, features.length)}`,
    weights.length > 0 && countOf(weights.length, "risk weight"),
    repeats > 1 && `each feature ${repeats} times`,
    maxSlackPs !== undefined && `slack up to ${maxSlackPs} ps`,
    ...lists,
  ];
}

function runPoint<Settings extends { seed: number }>(
  topic: string,
  run: Run<Settings, { condition?: string }> | Run<Settings, object> | undefined,
  phrasesOf: (settings: Settings) => Phrase[],
): Point[] {
  if (!run) return [];
  const { scope = {}, settings } = run.parameters;
  const condition =
    "condition" in run.result && run.result.condition !== conditionName({})
      ? run.result.condition
      : undefined;
  const phrases = [
    ...describeScope({ condition, ...scope }, Infinity).map(({ text }) => text),
    ...phrasesOf(settings),
    `seed ${settings.seed}`,
  ];
  const name = run.id === undefined ? "A run that the project could not keep" : `Run ${run.id}`;
  return point(topic, [`${name}: ${phrases.filter(Boolean).join("; ")}.`]);
}

function settingsPoints({ diagnosis, speedpaths, monitors, files }: Findings): Point[] {
  return [
    ...runPoint("Diagnosis", diagnosis, diagnosisSettings),
    ...runPoint("Speedpaths", speedpaths, speedpathSettings),
    ...runPoint("Monitors", monitors, monitorSettings),
    ...point(
      "Assumed on import",
      files.flatMap(({ name, guesses }) => guesses.map((guess) => `${name}: ${guess}`)),
    ),
  ];
}

export function settingsSections(findings: Findings): Section[] {
  const points = settingsPoints(findings);
  const headline = "How the results were computed.";
  return points.length === 0
    ? []
    : [sectionOf({ id: "settings", label: "Settings", isBackground: true, headline, points })];
}

export function limitsSection({
  files,
  simulated,
  correlation,
  noCorrelation,

  diagnosis,
  speedpaths,
  monitors,
}: Findings): Section {
  const causes = diagnosis?.result.causes;
  // Both judge the same measurements, and would give one warning twice with slightly different figures.
  const isRepeated = ({ code }: Diagnostic): boolean =>
    !diagnosis?.stale && !!diagnosis?.result.warnings.some((other) => other.code === code);
  const warnings = point("Warnings", [
    ...(correlation?.warnings ?? []).map((warning) => !isRepeated(warning) && warning.message),
    ...[diagnosis?.result, speedpaths?.result, monitors?.result].flatMap(
      (part) => part?.warnings.map(({ message }) => message) ?? [],
    ),
    ...files.flatMap(({ name, warnings: own }) => own.map(({ message }) => `${name}: ${message}`)),
  ]);
  const found = causes?.verdict === "causes";
  const nearMisses = causes?.causes.filter(({ significant }) => !significant).map(({ title }) => title) ?? [];
  const bounds = correlation?.figures.bounds;
  return sectionOf({
    id: "limits",
    label: "Limits",
    isBackground: true,
    headline: "What this report does not show.",
    points: [
      ...point("Silicon", [simulated && "It is simulated, so nothing here is a finding about a real chip."]),
      ...point("Causes", [
        found &&
          "A cause says where measured delay departs from the prediction. Its physical reason is still to be confirmed.",
        causes && "Only what the measured paths cross can be found.",
        nearMisses.length > 0 &&
          `Not findings, since noise or the prediction's own errors could give them: ${listOf(nearMisses)}.`,
      ]),
      ...warnings,
      ...point("Data left out", [
        counted("From correlation", {
          ...correlation?.leftOut,
          ...(bounds && { "searches that ran off an end": bounds }),
        }),
        counted("From speedpaths", speedpaths?.result.leftOut),
        counted("From monitors", monitors?.result.leftOut),
        ...files.map(({ name, skipped }) => counted(name, skipped)),
      ]),
      ...point("Not here", [
        noCorrelation && `Correlation${diagnosis ? "" : " and root causes"}. ${noCorrelation}`,

        diagnosis?.result.rules.rules.length === 0 && `Rules. ${diagnosis.result.rules.headline}`,
        !speedpaths && "Speedpaths. None have been learned in this project.",
        !monitors && "Monitors. None have been selected in this project.",
      ]),
    ],
    // Without a cause, this table is the finding, and stands in that section.
    tables: found ? detectionLimits(causes) : [],
    gist: point("Limits", [
      noCorrelation,

      warnings.length > 0 && "There are warnings about the data: see Limits.",
    ]),
  });
}
