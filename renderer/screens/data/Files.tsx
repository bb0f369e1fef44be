import { ActionIcon, Button, Divider, Group, Modal, Stack, Text, Tooltip } from "@mantine/core";
import { IconTrash } from "@tabler/icons-react";
import { useState, type ReactElement } from "react";
import type { Overview } from "../../../src/app/overview.ts";
import { Panel } from "../../components/Screen.tsx";
import { JobStatus } from "../../components/Waiting.tsx";
import { SourceNotes } from "../../import/SourceNotes.tsx";
import { useJob } from "../../state/jobs.ts";
import { forgetSelection, useProject } from "../../state/workbench.ts";

type Imported = Overview["sources"][number];

function RemoveDialog({ source, onClose }: { source: Imported; onClose(): void }): ReactElement {
  const { project } = useProject();
  const job = useJob("removeImport");
  const remove = async (): Promise<void> => {
    forgetSelection();
    if (await job.start({ project, source: source.id })) onClose();
  };
  return (
    <Modal opened onClose={onClose} title={`Remove ${source.name}?`}>
      <Stack gap="xs">
        <Text>Its data leaves the project. The file itself is not touched, and earlier runs are kept.</Text>
        {source.kind === "timing" && (
          <Text>
            Paths are numbered through the reports that remain, so tests that join by number may then mean
            other paths.
          </Text>
        )}
        <JobStatus job={job} />
        <Group justify="end" gap="xs">
          <Button variant="default" onClick={onClose}>
            Keep it
          </Button>
          <Button color="red.9" disabled={Boolean(job.running)} onClick={remove}>
            Remove
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

export function Files({ overview: { sources, matches } }: { overview: Overview }): ReactElement {
  const [removing, setRemoving] = useState<Imported>();
  return (
    <Panel title="Files">
      {sources.map((source) => (
        <div key={source.id}>
          <Divider my={7} color="var(--line)" />
          <Group gap="xs" wrap="nowrap">
            <Text fw={600} truncate title={`Imported ${new Date(source.importedAt).toLocaleString()}`}>
              {source.name}
            </Text>
            <span className="tag">{source.format}</span>
            {source.simulated && (
              <span className="tag" data-caution>
                Simulated
              </span>
            )}
            <Tooltip label="Remove from the project">
              <ActionIcon
                ml="auto"
                variant="subtle"
                color="gray"
                size="sm"
                aria-label={`Remove ${source.name}`}
                onClick={() => setRemoving(source)}
              >
                <IconTrash size={15} />
              </ActionIcon>
            </Tooltip>
          </Group>
          <SourceNotes source={source} match={matches[source.sha256]} />
        </div>
      ))}
      {removing && <RemoveDialog source={removing} onClose={() => setRemoving(undefined)} />}
    </Panel>
  );
}
