import {
  Button,
  Group,
  Modal,
  NativeSelect,
  NumberInput,
  SegmentedControl,
  Select,
  Stack,
  Text,
  Textarea,
  TextInput,
} from "@mantine/core";
import { useState, type ReactElement } from "react";
import { LAUNCH_STYLES, type LaunchStyle } from "../../../src/model/patterns.ts";
import type { ConeSettings } from "../../../src/model/cone.ts";

interface CycleDialogProps {
  initial: Partial<ConeSettings>;
  patterns: string[];
  pathCount: number;
  onDone(settings?: Partial<ConeSettings>): void;
}

const LAUNCH_WORDS: Record<LaunchStyle, string> = {
  "enhanced-scan": "Enhanced scan",
  "launch-on-capture": "Launch on capture",
};
const PATTERNS_LISTED = 100;

/** Which cycle to analyse, and with what candidates. */
export function CycleDialog({ initial, patterns, pathCount, onDone }: CycleDialogProps): ReactElement {
  const [source, setSource] = useState(
    patterns.length > 0 && initial.generate === undefined ? "imported" : "generated",
  );
  const [pattern, setPattern] = useState(patterns.find((name) => name === initial.pattern) ?? patterns[0]);
  const [path, setPath] = useState<number | string>(
    typeof initial.generate === "number" ? initial.generate : "",
  );
  const [launch, setLaunch] = useState(initial.launch ?? LAUNCH_STYLES[0]);
  const [endpoints, setEndpoints] = useState(initial.endpoints?.join("\n") ?? "");
  const [variation, setVariation] = useState<number | string>(initial.variationPercent ?? 5);
  const [slowGate, setSlowGate] = useState(initial.slow?.[0]?.instance ?? "");
  const [slowBy, setSlowBy] = useState<number | string>(initial.slow?.[0]?.percent ?? 50);

  const submit = (): void =>
    onDone({
      ...(source === "imported" ? { pattern } : { generate: path === "" ? "slowest" : Number(path), launch }),
      endpoints: endpoints.split(/[\s,]+/).filter(Boolean),
      variationPercent: Number(variation),
      slow: slowGate.trim() ? [{ instance: slowGate.trim(), percent: Number(slowBy) }] : [],
      hold: initial.hold,
      top: initial.top,
    });
  return (
    <Modal opened title="Choose the cycle" onClose={() => onDone()}>
      <Stack gap="sm">
        <SegmentedControl
          aria-label="Pattern source"
          value={source}
          onChange={setSource}
          data={[
            { value: "imported", label: "An imported pattern", disabled: patterns.length === 0 },
            { value: "generated", label: "A generated pattern" },
          ]}
        />
        {patterns.length === 0 && (
          <Text size="xs" c="dimmed">
            To analyse a cycle that failed on the tester, import its two vectors on the Data screen.
          </Text>
        )}
        {source === "imported" ? (
          <Select
            label="Pattern"
            searchable
            limit={PATTERNS_LISTED}
            data={patterns}
            value={pattern}
            onChange={(name) => setPattern(name!)}
          />
        ) : (
          <Group grow>
            <NumberInput
              label="For path"
              placeholder="The slowest testable"
              min={1}
              max={pathCount}
              allowDecimal={false}
              value={path}
              onChange={setPath}
            />
            <NativeSelect
              label="Launch"
              data={LAUNCH_STYLES.map((value) => ({ value, label: LAUNCH_WORDS[value] }))}
              value={launch}
              onChange={({ target }) => setLaunch(target.value as LaunchStyle)}
            />
          </Group>
        )}
        <Textarea
          label="Candidate endpoints"
          description="Registers, pins or output ports that may have caught the wrong value."
          placeholder={
            source === "imported"
              ? "All of them"
              : "The path's own, and a few others that its startpoint reaches"
          }
          rows={3}
          value={endpoints}
          onChange={({ target }) => setEndpoints(target.value)}
        />
        <NumberInput
          label="Variation (%)"
          description="How far any stage may be from its calculated delay, for the bounds."
          min={0}
          max={50}
          value={variation}
          onChange={setVariation}
        />
        <Group grow>
          <TextInput
            label="Suspect a slow gate"
            placeholder="None"
            value={slowGate}
            onChange={({ target }) => setSlowGate(target.value)}
          />
          <NumberInput
            label="Slower by (%)"
            disabled={!slowGate.trim()}
            min={-99}
            max={1000}
            value={slowBy}
            onChange={setSlowBy}
          />
        </Group>
        <Group justify="flex-end">
          <Button onClick={submit}>Analyse</Button>
        </Group>
      </Stack>
    </Modal>
  );
}
