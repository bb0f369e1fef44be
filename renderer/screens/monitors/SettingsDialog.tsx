import {
  Button,
  Group,
  Modal,
  MultiSelect,
  NativeSelect,
  NumberInput,
  SimpleGrid,
  Stack,
  Title,
  type NumberInputProps,
} from "@mantine/core";
import { useState, type ReactElement } from "react";
import { KERNELS, type MonitorSettings } from "../../../src/model/monitors.ts";
import { PathListField } from "./PathListField.tsx";
import { DEFAULT_SETTINGS } from "./useSelection.ts";
import type { Choices } from "./view.ts";

interface SettingsDialogProps {
  choices: Choices;
  initial: MonitorSettings;
  /** With nothing where the user gave up. */
  onDone(settings?: MonitorSettings): void;
}

type NumberKey =
  | "order"
  | "repeats"
  | "regionsAcross"
  | "maxSlackPs"
  | "timeLimitS"
  | "degree"
  | "width"
  | "fuzziness"
  | "seed";

export function SettingsDialog({ choices, initial, onDone }: SettingsDialogProps): ReactElement {
  const [settings, setSettings] = useState(initial);
  const [pending, setPending] = useState<Record<string, boolean>>({});
  const change = (part: Partial<MonitorSettings>): void => setSettings((now) => ({ ...now, ...part }));
  const number = (key: NumberKey, props: NumberInputProps): ReactElement => (
    <NumberInput
      key={key}
      hideControls
      defaultValue={settings[key]}
      onChange={(typed) => change({ [key]: typed === "" ? DEFAULT_SETTINGS[key] : Number(typed) })}
      {...props}
    />
  );
  const whole = (max: number): NumberInputProps => ({ min: 1, max, allowDecimal: false });
  const list = (
    key: "include" | "exclude" | "existing",
    label: string,
    description?: string,
  ): ReactElement => (
    <PathListField
      label={label}
      description={description}
      value={settings[key]}
      onChange={(paths) => change({ [key]: paths })}
      onPending={(is) => setPending((now) => ({ ...now, [key]: is }))}
    />
  );
  const families = choices.families.map(({ id, title, isPlace }) => ({
    value: id,
    label: isPlace ? "Die regions" : title,
  }));
  return (
    <Modal opened onClose={() => onDone()} title="Selection settings" size={960}>
      <SimpleGrid cols={3} spacing="xl">
        <Stack gap="xs">
          <Title order={3} fz={13}>
            What to cover
          </Title>
          {number("order", {
            label: "Longest run of cells",
            description: "1 is cell types; 2 adds ordered pairs",
            ...whole(64),
          })}
          <MultiSelect
            label="Other features"
            placeholder={settings.features.length > 0 ? "" : "None"}
            data={families}
            value={settings.features}
            onChange={(features) => change({ features })}
          />
          {choices.families.some(({ id, isPlace }) => isPlace && settings.features.includes(id)) &&
            number("regionsAcross", { label: "Regions across the die", ...whole(64) })}
          {number("repeats", {
            label: "Paths for each feature",
            description: "More than 1 guards against untestable paths",
            ...whole(100),
          })}
          {number("timeLimitS", {
            label: "Time limit for a proof (s)",
            description: "With one, the result may vary between runs",
            placeholder: "A fixed effort",
            min: 0.1,
          })}
        </Stack>
        <Stack gap="xs">
          <Title order={3} fz={13}>
            Which paths
          </Title>
          {number("maxSlackPs", { label: "Most slack (ps)", placeholder: "No limit" })}
          {list("include", "Must be taken")}
          {list("exclude", "Must not be taken")}
          {list("existing", "Already on the tester", "New paths add to these")}
        </Stack>
        <Stack gap="xs">
          <Title order={3} fz={13}>
            Clusters
          </Title>
          <NativeSelect
            label="Kernel"
            description="How alike two paths are; spectrum counts shared features"
            data={KERNELS}
            value={settings.kernel}
            onChange={({ target }) => change({ kernel: target.value as MonitorSettings["kernel"] })}
          />
          {settings.kernel === "polynomial" && number("degree", { label: "Degree", ...whole(8) })}
          {settings.kernel === "gaussian" && number("width", { label: "Width (σ)", min: 0.01, max: 100 })}
          {number("fuzziness", {
            label: "Fuzziness m",
            description: "Near 2 the clusters tend to collapse",
            placeholder: "Automatic",
            min: 1.01,
            max: 5,
          })}
          {number("seed", { label: "Seed", allowDecimal: false })}
        </Stack>
      </SimpleGrid>
      <Group justify="end" gap="xs" mt="md">
        <Button variant="default" onClick={() => onDone({ ...DEFAULT_SETTINGS, count: initial.count })}>
          Select with the defaults
        </Button>
        <Button disabled={Object.values(pending).includes(true)} onClick={() => onDone(settings)}>
          Select
        </Button>
      </Group>
    </Modal>
  );
}
