import { Button, Group, Loader, Modal, Stack, Text, TextInput } from "@mantine/core";
import { useEffect, useState, type ReactElement } from "react";
import { PROJECT_EXTENSION } from "../../src/model/source.ts";
import { countOf } from "../../src/model/words.ts";
import { ErrorNotice, Warnings } from "../components/Notices.tsx";
import { JobStatus } from "../components/Waiting.tsx";
import { baseName } from "../state/download.ts";
import { forgetFinishedJobs, useJob, useJobs } from "../state/jobs.ts";
import { useAnswer } from "../state/queries.ts";
import { useWorkbench } from "../state/workbench.ts";
import { FileCard } from "./FileCard.tsx";
import { clearPending, openProject, takePaths, usePending } from "./pending.ts";

/** With more tables than this, their columns stay folded until asked for. */
const MOST_EXPANDED = 2;

function ImportForm(): ReactElement {
  const { files, copying } = usePending();
  // Files brought to the Start screen begin a new project.
  const openFile = useWorkbench(({ project, screen }) => (screen === "start" ? undefined : project));
  const suggested = useAnswer("workspace", {}, { fresh: true }).data?.newProject;
  const [typed, setTyped] = useState<string>();
  const named = typed?.trim() ?? suggested;
  const project =
    openFile ?? (named && (named.endsWith(PROJECT_EXTENSION) ? named : named + PROJECT_EXTENSION));
  const job = useJob("importFiles");
  const preview = useAnswer("previewImport", files.length > 0 ? { project: openFile, files } : undefined, {
    fresh: true,
  });

  // Design files leave nothing to check, so they come last.
  const previews = (preview.data?.files.filter(({ file }) => file < files.length) ?? []).sort(
    (a, b) => Number(!a.takesRecipe && !a.problem) - Number(!b.takesRecipe && !b.problem),
  );
  const refused = previews.filter(({ problem }) => problem).length;
  const tables = previews.filter(({ table }) => table).length;
  const busy = copying
    ? `Copying ${copying}…`
    : preview.isFetching && `Reading ${countOf(files.length, "file")}…`;
  const store = async (): Promise<void> => {
    if (!(await job.start({ project: project!, files }))) return;
    forgetFinishedJobs();
    clearPending();
    await openProject(project!);
  };

  return (
    <Stack gap="xs">
      <Stack gap="xs" mah="calc(94dvh - 150px)" style={{ overflow: "auto" }} inert={Boolean(job.running)}>
        <ErrorNotice error={preview.error} />
        <Warnings warnings={preview.data?.fit.warnings ?? []} />
        {previews.map((one) => (
          <FileCard
            key={`${files[one.file].path} ${one.name}`}
            preview={one}
            file={files[one.file]}
            fit={preview.data!.fit}
            expanded={one.table !== undefined && (tables <= MOST_EXPANDED || one.problem !== undefined)}
          />
        ))}
      </Stack>
      <JobStatus job={job} />
      <Group align="end" gap="xs" wrap="nowrap">
        {!openFile && (
          <TextInput
            flex={1}
            label="Save the project as"
            value={typed ?? suggested ?? ""}
            onChange={(event) => setTyped(event.target.value)}
          />
        )}
        <Group flex={1} gap={6} mih={30} justify="end" role="status" wrap="nowrap">
          {busy && <Loader size={14} />}
          <Text size="xs" c="dimmed" truncate>
            {busy ||
              (refused > 0
                ? `Correct or leave out ${countOf(refused, "file")} to go on.`
                : "Nothing is stored until you import.")}
          </Text>
        </Group>
        <Button
          disabled={Boolean(busy) || refused > 0 || !preview.isSuccess || !project}
          loading={Boolean(job.running)}
          onClick={store}
        >
          {openFile ? `Import into ${baseName(openFile)}` : "Import"}
        </Button>
      </Group>
    </Stack>
  );
}

/** Shows how files will be read and joined before anything is stored. */
export function ImportDialog(): ReactElement {
  const { files, copying, error } = usePending();
  const hasFiles = files.length > 0 || copying !== undefined;
  useEffect(() => window.desktop?.onPaths((paths) => void takePaths(paths)), []);
  const close = (): void => {
    useJobs.getState().importFiles?.running?.cancel();
    useJobs.setState(({ importFiles }) => ({ importFiles: { running: importFiles?.running } }));
    clearPending();
  };
  return (
    <Modal
      opened={hasFiles || error !== undefined}
      onClose={close}
      title={hasFiles ? "Import" : "That cannot be opened"}
      size={hasFiles ? 1140 : "lg"}
      yOffset="3dvh"
      closeOnClickOutside={false}
      transitionProps={{ duration: 0 }}
    >
      <Stack gap="xs">
        <ErrorNotice error={error} />
        {hasFiles && <ImportForm />}
      </Stack>
    </Modal>
  );
}
