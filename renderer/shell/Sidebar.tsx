import {
  ActionIcon,
  Group,
  Loader,
  Stack,
  Text,
  Tooltip,
  UnstyledButton,
  useMantineColorScheme,
} from "@mantine/core";
import { IconSunMoon } from "@tabler/icons-react";
import type { ReactElement } from "react";
import icon from "../../assets/icon.svg";
import { baseName } from "../state/download.ts";
import { useJobs } from "../state/jobs.ts";
import { useAnswer } from "../state/queries.ts";
import { goTo, useWorkbench } from "../state/workbench.ts";
import { SCREENS } from "./screens.ts";

export function Sidebar(): ReactElement {
  const { project, screen } = useWorkbench();
  const overview = useAnswer("overview", project ? { project } : undefined).data;
  const step = useJobs((jobs) => Object.values(jobs).find(({ running }) => running)?.running?.step);
  const { toggleColorScheme } = useMantineColorScheme();
  return (
    <nav className="sidebar" aria-label="Screens">
      <Group gap={8} px={7} mb={12} wrap="nowrap">
        <img src={icon} alt="" width={22} height={22} />
        <Text fw={650} fz={15}>
          Slackscope
        </Text>
      </Group>
      {SCREENS.map(({ id, title, Icon }, i) => (
        <UnstyledButton
          key={id}
          className="choice"
          title={`Alt+${i + 1}`}
          aria-current={id === screen && "page"}
          disabled={i > 0 && !project}
          onClick={() => goTo(id)}
        >
          <Icon size={17} stroke={1.6} />
          {title}
        </UnstyledButton>
      ))}
      <Stack mt="auto" gap={6} px={7} align="stretch">
        {step && (
          <Group gap={6} wrap="nowrap">
            <Loader size={12} />
            <Text size="xs" c="dimmed" truncate>
              {step}…
            </Text>
          </Group>
        )}
        {overview?.simulated && (
          <span className="tag" data-caution style={{ alignSelf: "start" }}>
            Simulated silicon
          </span>
        )}
        <Group justify="space-between" wrap="nowrap" gap={4}>
          <Text size="xs" c="dimmed" truncate title={project}>
            {project ? baseName(project) : "No project open"}
          </Text>
          <Tooltip label="Light or dark">
            <ActionIcon
              variant="subtle"
              color="gray"
              aria-label="Switch between light and dark"
              onClick={() => toggleColorScheme()}
            >
              <IconSunMoon size={17} stroke={1.6} />
            </ActionIcon>
          </Tooltip>
        </Group>
      </Stack>
    </nav>
  );
}
