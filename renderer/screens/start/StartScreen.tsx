import { Button, Group, Stack, Text, UnstyledButton } from "@mantine/core";
import { IconFileImport } from "@tabler/icons-react";
import type { ReactElement } from "react";
import { Panel, Screen } from "../../components/Screen.tsx";
import { JobStatus, Loaded } from "../../components/Waiting.tsx";
import { AddFilesButtons, OpenProjectButton } from "../../import/FileButtons.tsx";
import { openProject } from "../../import/pending.ts";
import { ResumedImport } from "../../import/ResumedImport.tsx";
import { baseName } from "../../state/download.ts";
import { useJob } from "../../state/jobs.ts";
import { useAnswer } from "../../state/queries.ts";

function RecentProjects(): ReactElement {
  const workspace = useAnswer("workspace", {}, { fresh: true });
  return (
    <Panel title="Recent projects" actions={<OpenProjectButton />}>
      <Loaded query={workspace}>
        {({ recent }) => (
          <>
            {recent.length === 0 && <Text c="dimmed">Projects that you open will be listed here.</Text>}
            {recent.map(({ file, changedAt }) => (
              <UnstyledButton key={file} className="choice" onClick={() => openProject(file)}>
                <Text span fw={550} flex="none">
                  {baseName(file)}
                </Text>
                <Text span size="xs" c="dimmed" flex={1} truncate>
                  {file}
                </Text>
                <Text span size="xs" c="dimmed" flex="none">
                  {new Date(changedAt).toLocaleDateString()}
                </Text>
              </UnstyledButton>
            ))}
          </>
        )}
      </Loaded>
    </Panel>
  );
}

export function StartScreen(): ReactElement {
  const demo = useJob("demo");
  const openDemo = async (): Promise<void> => {
    const built = await demo.start({});
    if (built) await openProject(built.project, "causes");
  };
  return (
    <Screen title="Start" headline="Find out why silicon does not run as static timing said.">
      <Stack maw={860} gap="sm">
        <Stack className="panel drop-area" align="center" gap="xs" py={40}>
          <IconFileImport size={34} stroke={1.2} color="var(--accent)" />
          <Text size="lg" fw={550}>
            Drop a timing report and tester data here
          </Text>
          <Text c="dimmed" maw={600}>
            Those two are enough for a diagnosis. Liberty, DEF, SPEF and a netlist each let it look further.
            Files are recognised by content, compressed or not, and never leave this machine or your host.
          </Text>
          <Group gap="xs" mt={4}>
            <AddFilesButtons variant="filled" />
          </Group>
        </Stack>
        <Panel
          title="No data at hand?"
          note="The demo is a small design with simulated silicon, in which causes have been planted."
          actions={
            <Button variant="default" disabled={Boolean(demo.running)} onClick={openDemo}>
              Open the demo
            </Button>
          }
        />
        <JobStatus job={demo} />
        <ResumedImport />
        <RecentProjects />
      </Stack>
    </Screen>
  );
}
