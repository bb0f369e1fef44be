import { Button } from "@mantine/core";
import type { ReactElement } from "react";
import type { FamilySummary } from "../../../src/app/overview.ts";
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

function axisOf({ level, unit }: FamilySummary, title: string): string {
  return level === "stage" ? "Stages on the path (count)" : `${plain(title)} (${unit ?? "your unit"})`;
}

function ValueScatter({
  feature,
  title,
  measured: { scope, fromSpeedpaths },
  family,
}: FeatureEvidenceProps & { family: FamilySummary }): ReactElement {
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
            x={{
              title: axisOf(family, title),
              zeroline: false,
              ...(family.level === "stage" && { dtick: 1 }),
            }}
            y={{ title: "Mismatch (ps)" }}
            clouds={[{ points, color: main }]}
          />
        );
      }}
    </Loaded>
  );
}

/** The raw data behind a ranked feature. */
export function FeatureEvidence(props: FeatureEvidenceProps): ReactElement | null {
  const { project } = useProject();
  const { feature } = props;
  const { scope, fromSpeedpaths } = props.measured;
  const family = useAnswer("overview", { project }).data?.families.find(
    ({ id }) => id === feature.split(":", 1)[0],
  );
  const isMapped = family?.effect === "place" || family?.level === "die";
  const correlation = useAnswer("correlate", isMapped ? { project, scope, fromSpeedpaths } : undefined);
  if (!family) return null;
  if (!isMapped) return <ValueScatter {...props} family={family} />;
  return (
    <Loaded query={correlation}>
      {({ byPath, byDie, dieArea }) =>
        family.effect === "place" ? (
          <MismatchMap byPath={byPath} dieArea={dieArea} />
        ) : (
          <SpeedByWafer dies={byDie} />
        )
      }
    </Loaded>
  );
}
