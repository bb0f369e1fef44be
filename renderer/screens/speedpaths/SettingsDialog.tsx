import {
  Button,
  Group,
  Modal,
  NativeSelect,
  NumberInput,
  Stack,
  type NativeSelectProps,
} from "@mantine/core";
import { useState, type ReactElement } from "react";
import { DIE_STATISTICS, type SpeedpathSettings } from "../../../src/model/speedpaths.ts";

const METHODS = [
  { value: "model", label: "Model: paths that share cells and gates inform each other" },
  { value: "weighted", label: "Weighted: each path is a weighted mean of its patterns" },
];
const STATISTICS = Object.entries(DIE_STATISTICS).map(([value, label]) => ({ value, label }));

interface CountInputProps {
  label: string;
  description?: string;
  least?: number;
  value: number;
  onChange(value: number): void;
}

export function CountInput({ least = 1, value, onChange, ...words }: CountInputProps): ReactElement {
  return (
    <NumberInput
      {...words}
      min={least}
      allowDecimal={false}
      allowNegative={false}
      defaultValue={value}
      onChange={(typed) => onChange(Math.max(Number(typed), least))}
    />
  );
}

interface SettingsDialogProps {
  initial: SpeedpathSettings;
  /** With nothing where the user gave up. */
  onDone(settings?: SpeedpathSettings): void;
}

export function SettingsDialog({ initial, onDone }: SettingsDialogProps): ReactElement {
  const [settings, setSettings] = useState(initial);
  const set = (key: keyof SpeedpathSettings, value: unknown): void =>
    setSettings({ ...settings, [key]: value });
  const field = (
    key: "top" | "targets" | "rankingTolerance",
  ): Pick<CountInputProps, "value" | "onChange"> => ({
    value: settings[key],
    onChange: (value) => set(key, value),
  });
  const choice = (key: "method" | "statistic"): NativeSelectProps => ({
    value: settings[key],
    onChange: ({ target }) => set(key, target.value),
  });
  return (
    <Modal opened onClose={() => onDone()} title="Speedpath settings">
      <Stack gap="xs">
        <NativeSelect label="Method" data={METHODS} {...choice("method")} />
        <NativeSelect label="Rank for" data={STATISTICS} {...choice("statistic")} />
        <CountInput
          label="Top paths"
          description="How many count as speedpaths, for chances and closure."
          {...field("top")}
        />
        <CountInput
          label="Targets"
          description="How many paths the next round tests."
          {...field("targets")}
        />
        <CountInput
          label="Ranking tolerance"
          description="The places that the top paths may move, summed, at ranking closure."
          least={0}
          {...field("rankingTolerance")}
        />
        <Group justify="flex-end" gap="xs" mt="xs">
          <Button variant="default" onClick={() => onDone()}>
            Cancel
          </Button>
          <Button onClick={() => onDone(settings)}>Learn</Button>
        </Group>
      </Stack>
    </Modal>
  );
}
