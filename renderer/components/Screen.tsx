import { Group, Loader, Stack, Text, Title } from "@mantine/core";
import { useIsFetching } from "@tanstack/react-query";
import type { ReactElement, ReactNode } from "react";

interface ScreenProps {
  title: string;
  /** The screen's answer, in a sentence. */
  headline?: ReactNode;
  /** Controls, at the top right. */
  actions?: ReactNode;
  children?: ReactNode;
}

export function Screen({ title, headline, actions, children }: ScreenProps): ReactElement {
  const isLoading = useIsFetching() > 0;
  return (
    <div className="screen">
      <Stack gap={4}>
        <Group justify="space-between" gap="xs" mih={30}>
          <Title order={1} fz={12} fw={600} c="dimmed" tt="uppercase" lts={0.6}>
            {title}
          </Title>
          {isLoading && <Loader size={12} mr="auto" role="img" aria-label="Loading" />}
          <Group gap="xs">{actions}</Group>
        </Group>
        {headline && <p className="headline">{headline}</p>}
      </Stack>
      {children}
    </div>
  );
}

interface PanelProps {
  title: string;
  /** How to read it. */
  note?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Panel({ title, note, actions, children }: PanelProps): ReactElement {
  return (
    <div className="panel" role="group" aria-label={title}>
      <Group justify="space-between" align="flex-start" wrap="nowrap" gap="xs" mb={6}>
        <div style={{ minWidth: 0, overflowWrap: "anywhere" }}>
          <Title order={2} fz={13} fw={600} lh="22px">
            {title}
          </Title>
          {note && (
            <Text size="xs" c="dimmed" component="div">
              {note}
            </Text>
          )}
        </div>
        <Group gap={6} wrap="nowrap" flex="none">
          {actions}
        </Group>
      </Group>
      {children}
    </div>
  );
}

/** Says why there is nothing here, and offers the next step as its children. */
export function EmptyState({
  title,
  text,
  children,
}: {
  title: string;
  text?: ReactNode;
  children?: ReactNode;
}): ReactElement {
  return (
    <Stack className="panel" align="center" gap="xs" py={48} ta="center">
      <Text fw={600} size="lg" maw={720}>
        {title}
      </Text>
      <Text c="dimmed" maw={560}>
        {text}
      </Text>
      <Group gap="xs">{children}</Group>
    </Stack>
  );
}
