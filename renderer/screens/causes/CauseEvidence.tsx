import { Anchor, Button, Stack, Text } from "@mantine/core";
import type { ReactElement } from "react";
import type { Diagnosis } from "../../../src/app/diagnose.ts";
import { dependsOnCondition, sizeText } from "../../../src/model/cause-evidence.ts";
import type { Alternative, Cause, CauseInstance } from "../../../src/model/causes.ts";
import { svrRankOf } from "../../../src/model/svr-agreement.ts";
import { countOf, fixed, signed } from "../../../src/model/words.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { Figures } from "../../components/Figures.tsx";
import { Panel } from "../../components/Screen.tsx";
import { call } from "../../state/api.ts";
import { showPaths, useProject } from "../../state/workbench.ts";
import { CauseConsistency, CausePlace, WithAndWithout } from "./CauseCharts.tsx";

const inPercent = (share: number | undefined): number | undefined => share && 100 * share;

const INSTANCE_COLUMNS: Column<CauseInstance>[] = [
  { header: "Instance", value: (row) => row.instance, keepsEnd: true },
  { header: "Cell", value: (row) => row.cell, keepsEnd: true },
  { header: "Paths", value: (row) => row.paths, decimals: 0, width: 64 },
  {
    header: "Own size (%)",
    value: (row) => inPercent(row.relative),
    decimals: 0,
    signed: true,
    width: 104,
    means: "Blank where these paths cannot tell this instance from its neighbours.",
  },
  {
    header: "From (%)",
    value: (row) => inPercent(row.relativeInterval?.[0]),
    decimals: 0,
    signed: true,
    width: 78,
  },
  {
    header: "To (%)",
    value: (row) => inPercent(row.relativeInterval?.[1]),
    decimals: 0,
    signed: true,
    width: 66,
  },
];

function Alternatives({ cause }: { cause: Cause }): ReactElement {
  const separating = ({ title, separatingPaths: paths }: Alternative): ReactElement | string =>
    paths.length === 0 ? (
      "No path in the report would tell them apart."
    ) : (
      <Anchor
        component="button"
        c="inherit"
        underline="always"
        fz="inherit"
        onClick={() => showPaths(`that would tell ${cause.title} from ${title}`, paths)}
      >
        {countOf(paths.length, "unmeasured path")} would tell them apart.
      </Anchor>
    );
  return (
    <div className="notice" role="note" style={{ display: "block" }}>
      <b>The measured paths cannot tell this from:</b>
      {cause.alternatives.map((alternative) => (
        <div key={alternative.id}>
          {alternative.title} ({sizeText(alternative.relative)}). {separating(alternative)}
        </div>
      ))}
    </div>
  );
}

/** Everything that speaks for or against one cause. */
export function CauseEvidence({ cause, diagnosis }: { cause: Cause; diagnosis: Diagnosis }): ReactElement {
  const { project } = useProject();
  const { title, sentence, significant, relativeInterval, z, otherEdge, instances, instanceCount, exposure } =
    cause;
  const showInstance = async (instance: string): Promise<void> =>
    showPaths(`through ${instance}`, await call("pathsThrough", { project, instance }));
  const svrRank = diagnosis.svr && svrRankOf(cause, diagnosis.svr.ranking);
  return (
    <Stack gap={12}>
      <Panel
        title={significant ? title : `${title} (${cause.doubt ? "not a finding" : "a near miss"})`}
        actions={
          <Button variant="light" onClick={() => showPaths(`affected by ${title}`, exposure.path)}>
            Show its paths
          </Button>
        }
      >
        <Stack gap="xs">
          <Text fz={14} style={{ overflowWrap: "anywhere" }}>
            {sentence}
          </Text>
          <Figures
            bare
            figures={[
              {
                label: "95% interval",
                value: relativeInterval.map((end) => `${signed(100 * end)}%`).join(" to "),
              },
              {
                label: "Evidence (z)",
                value: fixed(Math.abs(z)),
                means: `The size over its standard error. With this many candidates, a cause must reach ${fixed(diagnosis.causes.thresholdZ)}.`,
              },
              {
                label: "Other edge",
                value:
                  otherEdge &&
                  `${sizeText(otherEdge.relative)}${otherEdge.significant ? ", also a cause" : ""}`,
                means:
                  "The same cell's other output edge. One slow edge points to the pull-up or the pull-down alone.",
              },
              {
                label: "SVR rank",
                value:
                  diagnosis.svr && (svrRank ? `${svrRank} of ${diagnosis.svr.ranking.length}` : "Not ranked"),
                means:
                  "Where the SVR, a separate method, ranks the same feature. It has no features for cell pairs or single instances.",
              },
            ]}
          />
          {cause.alternatives.length > 0 && <Alternatives cause={cause} />}
        </Stack>
      </Panel>
      <div
        className="panels"
        style={{ gridTemplateColumns: "repeat(auto-fit, minmax(max(310px, 40%), 1fr))" }}
      >
        <WithAndWithout cause={cause} analysis={diagnosis.causes} />
        {dependsOnCondition(cause) && <CauseConsistency cause={cause} across={["condition"]} />}
        <CausePlace cause={cause} dieArea={diagnosis.dieArea} onInstance={showInstance} />
        <CauseConsistency
          cause={cause}
          across={dependsOnCondition(cause) ? ["lot", "wafer"] : ["condition", "lot", "wafer"]}
        />
      </div>
      {instances.length > 0 && (
        <DataTable
          title="Its instances"
          note={`${instanceCount > instances.length ? `The busiest ${instances.length} of ${fixed(instanceCount, 0)}. ` : ""}Click one to see its paths.`}
          columns={INSTANCE_COLUMNS}
          rows={instances}
          height={236}
          onChoose={({ instance }) => showInstance(instance)}
        />
      )}
    </Stack>
  );
}
