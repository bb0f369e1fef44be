import { Button, Menu, Modal, Stack } from "@mantine/core";
import { IconChevronDown } from "@tabler/icons-react";
import { useState, type ReactElement } from "react";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { download } from "../state/download.ts";
import { useJob, useJobs } from "../state/jobs.ts";
import { useProject } from "../state/workbench.ts";
import { diagnosticOf, Warnings } from "./Notices.tsx";

export interface ExportChoice {
  label: string;
  /** As the `export` command takes them. */
  what: string;
  format?: string;
}

/** Saves files for other tools, and shows whatever the export has to say. */
export function ExportMenu({
  choices,
  run,
  label = "Export",
}: {
  choices: ExportChoice[];
  run?: number;
  label?: string;
}): ReactElement {
  const { project } = useProject();
  const job = useJob("exportFile");
  const [outcome, setOutcome] = useState<{ title: string; warnings: Diagnostic[] }>();
  const save = async ({ what, format }: ExportChoice): Promise<void> => {
    const file = await job.start({ project, what, format, run });
    const error = useJobs.getState().exportFile?.error;
    if (file) download(file.fileName, file.text);
    if (file?.warnings.length) setOutcome({ title: `About ${file.fileName}`, warnings: file.warnings });
    if (error) setOutcome({ title: "Nothing was exported", warnings: [diagnosticOf(error)] });
  };
  return (
    <>
      <Menu position="bottom-end">
        <Menu.Target>
          <Button
            variant="default"
            loading={Boolean(job.running)}
            rightSection={<IconChevronDown size={14} />}
          >
            {label}
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {choices.map((choice) => (
            <Menu.Item key={choice.label} onClick={() => save(choice)}>
              {choice.label}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
      <Modal
        opened={outcome !== undefined}
        onClose={() => setOutcome(undefined)}
        title={outcome?.title}
        size="lg"
      >
        <Stack>
          <Warnings warnings={outcome?.warnings ?? []} />
        </Stack>
      </Modal>
    </>
  );
}
