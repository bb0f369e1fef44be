import { Button } from "@mantine/core";
import type { ReactElement } from "react";
import type { Measured } from "../../../src/app/project.ts";
import { plain } from "../../../src/model/plot.ts";
import { countOf } from "../../../src/model/words.ts";
import { MismatchMap } from "../../charts/MismatchMap.tsx";
import { usePalette } from "../../charts/palette.ts";
import { PathScatter } from "../../charts/PathScatter.tsx";
import { Loaded } from "../../components/Waiting.tsx";
import { useAnswer } from "../../state/queries.ts";
import { showPaths, useProject } from "../../state/workbench.ts";
import { SpeedByWafer } from "../correlation/Dies.tsx";

interface FeatureEvidenceProps {
  feature: string;
  title: string;
  /** Those of the run, which need not be what the present filter gives. */
  measured: Measured;
}

const DIE_LEVEL = ["die", "wafer", "lot"];
const COUNTED = /^(cell|load|vt|metal|via):/;

function axisOf(feature: string): string {
  if (COUNTED.test(feature)) return "Stages on the path (count)";
  if (feature.startsWith("user:")) return `${plain(feature.slice("user:".length))} (your unit)`;
  return feature === "span" ? "Span (µm)" : "On the path (ps)";
}

function ValueScatter({
  feature,
  title,
  measured: { scope, fromSpeedpaths },
}: FeatureEvidenceProps): ReactElement {
  const { project } = useProject();
  const { main } = usePalette();
  const query = useAnswer("featureValues", { project, scope, fromSpeedpaths, feature });
  return (
    <Loaded query={query}>
      {(values) => {
        const points = values.flatMap(({ path, value, mismatchPs }) =>
          value === undefined ? [] : { path, x: value, y: mismatchPs },
        );
        const having = points
          .filter(({ x }) => x !== 0)
          .sort((a, b) => b.x - a.x)
          .map(({ path }) => path);
        return (
          <PathScatter
            title={title}
            note="Each measured path, with nothing taken out."
            actions={
              <Button variant="light" onClick={() => showPaths(`with ${title}`, having)}>
                Show {countOf(having.length, "path")}
              </Button>
            }
            x={{ title: axisOf(feature), zeroline: false, ...(COUNTED.test(feature) && { dtick: 1 }) }}
            y={{ title: "Mismatch (ps)" }}
            clouds={[{ points, color: main }]}
          />
        );
      }}
    </Loaded>
  );
}

/** The raw data behind a ranked feature. */
export function FeatureEvidence(props: FeatureEvidenceProps): ReactElement {
  const { project } = useProject();
  const { feature } = props;
  const { scope, fromSpeedpaths } = props.measured;
  const isMapped = feature === "location" || DIE_LEVEL.includes(feature);
  const correlation = useAnswer("correlate", isMapped ? { project, scope, fromSpeedpaths } : undefined);
  if (!isMapped) return <ValueScatter {...props} />;
  return (
    <Loaded query={correlation}>
      {({ byPath, byDie, dieArea }) =>
        feature === "location" ? (
          <MismatchMap byPath={byPath} dieArea={dieArea} />
        ) : (
          <SpeedByWafer dies={byDie} />
        )
      }
    </Loaded>
  );
}
