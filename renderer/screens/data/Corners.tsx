import { Select, Stack, Text } from "@mantine/core";
import type { ReactElement } from "react";
import type { Overview } from "../../../src/app/overview.ts";
import {
  describeCorner,
  libraryLabel,
  type CornerSummary,
  type ReportLibrary,
} from "../../../src/model/corners.ts";
import { listOf } from "../../../src/model/words.ts";
import { Panel } from "../../components/Screen.tsx";
import { JobStatus } from "../../components/Waiting.tsx";
import { useJob } from "../../state/jobs.ts";
import { useProject } from "../../state/workbench.ts";

function MadeWith({
  report,
  libraries,
}: {
  report: ReportLibrary;
  libraries: CornerSummary[];
}): ReactElement {
  const { project } = useProject();
  const job = useJob("stateLibrary");
  const { sha256, file, corner, library, isStated, sentence } = report;
  return (
    <div>
      <Select
        label={`Library of ${file}${corner === undefined ? "" : `, corner ${corner}`}`}
        placeholder="Found by re-timing"
        clearable
        clearButtonProps={{ "aria-label": "Find it by re-timing", "aria-hidden": false, tabIndex: 0 }}
        disabled={Boolean(job.running)}
        data={libraries.map((one) => ({ value: one.name, label: libraryLabel(one) }))}
        value={isStated ? library : null}
        onChange={(name) => job.start({ project, report: sha256, corner, library: name ?? undefined })}
      />
      <Text size="sm" mt={4} style={{ overflowWrap: "anywhere" }}>
        {sentence}
      </Text>
    </div>
  );
}

/** The libraries as corners, and the one that each report was made with. */
export function Corners({ libraries, otherLibraries, reportLibraries }: Overview): ReactElement {
  const job = useJob("stateLibrary");
  return (
    <Panel title="Corners" note="Predictions move from the report's corner to the tester's condition.">
      <Stack gap={8}>
        <div>
          {[...libraries, ...otherLibraries].map((corner) => (
            <Text key={corner.name} size="sm" truncate title={corner.name}>
              {describeCorner(corner)}
              {otherLibraries.includes(corner) && ", other cells"}{" "}
              <Text span inherit c="dimmed">
                {listOf(corner.files)}
              </Text>
            </Text>
          ))}
        </div>
        {reportLibraries.map((report) => (
          <MadeWith key={`${report.sha256} ${report.corner}`} report={report} libraries={libraries} />
        ))}
        <JobStatus job={job} />
      </Stack>
    </Panel>
  );
}
