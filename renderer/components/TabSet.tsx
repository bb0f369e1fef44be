import { Stack, Tabs } from "@mantine/core";
import type { ReactElement, ReactNode } from "react";

interface TabSetProps {
  /** Each tab's title and panels, by its id. */
  tabs: Record<string, [string, ReactNode]>;
  value: string;
  onChange(tab: string): void;
}

/** A screen's evidence, a tab at a time. */
export function TabSet({ tabs, value, onChange }: TabSetProps): ReactElement {
  const titles = Object.entries(tabs).map(([id, [title]]) => (
    <Tabs.Tab key={id} value={id} py={7}>
      {title}
    </Tabs.Tab>
  ));
  return (
    <Tabs value={value} onChange={(tab) => onChange(tab!)}>
      <Tabs.List mb={12}>{titles}</Tabs.List>
      <Tabs.Panel value={value}>
        <Stack gap={12}>{tabs[value][1]}</Stack>
      </Tabs.Panel>
    </Tabs>
  );
}
