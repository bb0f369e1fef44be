import { Button, Group, Text } from "@mantine/core";
import type { ReactElement } from "react";
import { countOf } from "../../src/model/words.ts";
import { showPaths, useWorkbench } from "../state/workbench.ts";

const clear = (): void => useWorkbench.setState({ highlight: undefined });

/** Says which paths the charts light up. It floats, so that the chart under the pointer does not move. */
export function HighlightBar(): ReactElement | null {
  const highlight = useWorkbench((state) => state.highlight);
  if (!highlight) return null;
  const { title, paths } = highlight;
  const list = (): void => {
    clear();
    showPaths(title, paths);
  };
  return (
    <Group className="panel highlight-bar" role="region" aria-label="Selected paths" gap="xs" wrap="nowrap">
      <Text size="sm">
        {countOf(paths.length, "path")} {title}
      </Text>
      <Button onClick={list}>List them</Button>
      <Button variant="default" onClick={clear}>
        Clear
      </Button>
    </Group>
  );
}
