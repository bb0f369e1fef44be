import { Button } from "@mantine/core";
import { IconDownload } from "@tabler/icons-react";
import { useState, type ReactElement } from "react";
import type { Diagnostic } from "../../../src/model/diagnostic.ts";
import { arrange, orphanWarning, SUMMARY } from "../../../src/model/report-outline.ts";
import { REPORT_FORMATS, type ReportFormat } from "../../../src/model/report.ts";
import { countOf } from "../../../src/model/words.ts";
import { diagnosticOf, Warnings } from "../../components/Notices.tsx";
import { ScopeFilter } from "../../components/ScopeFilter.tsx";
import { EmptyState, Screen } from "../../components/Screen.tsx";
import { JobStatus } from "../../components/Waiting.tsx";
import { download, fileNameFor } from "../../state/download.ts";
import { useJob } from "../../state/jobs.ts";
import { useProject } from "../../state/workbench.ts";
import { useDraft } from "./draft.ts";
import { OutlineEditor } from "./OutlineEditor.tsx";
import { anchorOf, Preview } from "./Preview.tsx";
import "./report.css";

function unsavedWarning(error: Error): Diagnostic {
  const diagnostic = diagnosticOf(error);
  return {
    ...diagnostic,
    message: `Your edits go into the files that you save now, but the project has not kept them. ${diagnostic.message}`,
  };
}

export function ReportScreen(): ReactElement {
  const { project, scope } = useProject();
  const { job, draft, outline, unsaved, reload, edit } = useDraft(project, scope);
  const writing = useJob("writeReport");
  const [chosen, setChosen] = useState(SUMMARY);
  const report = draft && outline && arrange(draft, outline);

  const save = async (format: ReportFormat): Promise<void> => {
    const file = await writing.start({ project, scope, format, outline });
    if (file)
      download(
        fileNameFor(file.title, format),
        Uint8Array.from(atob(file.base64), (byte) => byte.charCodeAt(0)),
      );
  };
  const choose = (id: string): void => {
    setChosen(id);
    document.getElementById(anchorOf(id))?.scrollIntoView();
  };
  const saveButtons = Object.entries(REPORT_FORMATS).map(([format, name]) => (
    <Button
      key={format}
      variant="default"
      leftSection={<IconDownload size={14} />}
      aria-label={`Save the ${name}`}
      disabled={!report || Boolean(job.running ?? writing.running)}
      onClick={() => save(format as ReportFormat)}
    >
      {name}
    </Button>
  ));
  const charts = report?.sections.flatMap((section) => section.charts).length ?? 0;
  const headline =
    report && `The report has ${countOf(report.sections.length, "section")} and ${countOf(charts, "chart")}.`;
  return (
    <Screen
      title="Report"
      headline={headline}
      actions={
        <>
          <ScopeFilter />
          {saveButtons}
        </>
      }
    >
      <JobStatus job={job} />
      <JobStatus job={writing} />
      {report && (
        <>
          <Warnings warnings={[unsaved && unsavedWarning(unsaved), orphanWarning(draft, outline)]} />
          <div className="report">
            <OutlineEditor draft={draft} outline={outline} onEdit={edit} chosen={chosen} onChoose={choose} />
            <div className="report-preview" tabIndex={0}>
              <Preview report={report} />
            </div>
          </div>
        </>
      )}
      {!report && !job.running && !job.error && (
        <EmptyState
          title="There is no draft yet."
          text="It is made with the present filter, once no other job is running."
        >
          <Button onClick={reload}>Draft the report</Button>
        </EmptyState>
      )}
    </Screen>
  );
}
