import { Button, Center, Group, Loader, Progress, Stack, Text } from "@mantine/core";
import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactElement, ReactNode } from "react";
import type { JobState } from "../state/jobs.ts";
import { goTo } from "../state/workbench.ts";
import { diagnosticOf, ErrorNotice } from "./Notices.tsx";
import { EmptyState } from "./Screen.tsx";

/** An error as a screen shows it. Data that has yet to be imported is a next step, not a fault. */
function Failure({ error }: { error: Error }): ReactElement {
  const { code, message, hint } = diagnosticOf(error);
  if (code !== "data.no-measurements") return <ErrorNotice error={error} />;
  return (
    <EmptyState title={message} text={hint}>
      <Button onClick={() => goTo("data")}>Go to Data</Button>
    </EmptyState>
  );
}

export function Loading(): ReactElement {
  return (
    <Center p="xl" role="status" aria-label="Loading">
      <Loader size="sm" />
    </Center>
  );
}

/** Shows a query's answer, or that it is loading, or why it failed. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  if (query.error) return <Failure error={query.error} />;
  if (query.data !== undefined) return children(query.data);
  return <Loading />;
}

/** A running job's step and its Cancel button, or why the job failed. */
export function JobStatus({ job: { running, error } }: { job: JobState }): ReactElement | null {
  if (!running) return error ? <Failure error={error} /> : null;
  return (
    <Group className="panel" role="status" wrap="nowrap">
      <Stack gap={4} flex={1} miw={0}>
        <Text size="sm" truncate>
          {running.step}…
        </Text>
        <Progress
          aria-label={running.step}
          size="sm"
          value={100 * (running.fraction ?? 1)}
          animated={running.fraction === undefined}
        />
      </Stack>
      <Button variant="default" onClick={running.cancel}>
        Cancel
      </Button>
    </Group>
  );
}
