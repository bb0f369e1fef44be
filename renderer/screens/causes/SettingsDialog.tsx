import { Button, Checkbox, Group, Modal, NativeSelect, NumberInput, Stack, Table, Text } from "@mantine/core";
import { useState, type ReactElement } from "react";
import type { FamilyKernel } from "../../../src/analyses/ranking/rank-features.ts";
import type { Overview } from "../../../src/app/overview.ts";
import type { KernelSettings, RankingSettings } from "../../../src/model/ranking-settings.ts";

interface SettingsDialogProps {
  families: Overview["families"];
  initial: RankingSettings;
  /** The kernels that the last run chose, shown where the user leaves a field blank. */
  used: FamilyKernel[];
  /** With nothing where the user gave up. */
  onDone(settings?: RankingSettings): void;
}

function OptionalNumber({
  value,
  used,
  onChange,
  ...rest
}: {
  value?: number;
  used?: number;
  onChange(value?: number): void;
  label?: string;
  "aria-label"?: string;
  min?: number;
}): ReactElement {
  const placeholder = used === undefined ? "Automatic" : `${Number(used.toPrecision(2))}`;
  return (
    <NumberInput
      {...rest}
      w={104}
      hideControls
      placeholder={placeholder}
      defaultValue={value}
      onChange={(typed) => onChange(typed === "" ? undefined : Number(typed))}
    />
  );
}

function KernelCells({
  title,
  own,
  used,
  onChange,
}: {
  title: string;
  own: KernelSettings;
  used?: FamilyKernel;
  onChange(kernel: KernelSettings): void;
}): ReactElement {
  const type = own.type ?? used?.type;
  const shape = type === "polynomial" ? "degree" : "width";
  const types = [
    { value: "", label: used ? `Automatic (${used.type})` : "Automatic" },
    "linear",
    "polynomial",
    "gaussian",
  ];
  return (
    <>
      <Table.Td>
        <NativeSelect
          aria-label={`Kernel of ${title}`}
          data={types}
          value={own.type ?? ""}
          onChange={({ target }) =>
            onChange({ weight: own.weight, type: (target.value || undefined) as KernelSettings["type"] })
          }
        />
      </Table.Td>
      <Table.Td>
        <OptionalNumber
          aria-label={`Weight of ${title}`}
          min={0}
          value={own.weight}
          used={used?.weight}
          onChange={(weight) => onChange({ ...own, weight })}
        />
      </Table.Td>
      <Table.Td>
        {type && type !== "linear" && (
          <OptionalNumber
            key={type}
            aria-label={`The ${shape} of ${title}`}
            min={0}
            value={own[shape]}
            used={used?.[shape]}
            onChange={(value) => onChange({ ...own, type, [shape]: value })}
          />
        )}
      </Table.Td>
    </>
  );
}

export function SettingsDialog({ families: all, initial, used, onDone }: SettingsDialogProps): ReactElement {
  const [settings, setSettings] = useState(initial);
  const change = (part: Partial<RankingSettings>): void => setSettings({ ...settings, ...part });
  const families = all.filter(({ available }) => available);
  const chosen = settings.features ?? families.map(({ id }) => id);
  const toggle = (id: string): void => {
    const features = chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id];
    change({ features: features.length === families.length ? undefined : features });
  };
  return (
    <Modal opened onClose={() => onDone()} title="Diagnosis settings" size={720}>
      <Stack gap="xs">
        <Text c="dimmed">
          The families apply to causes, rules and the ranking. The rest shapes the SVR alone: its kernel is
          the weighted sum of one for each family. Blank fields are chosen by cross-validation.
        </Text>
        <Table verticalSpacing={2}>
          <Table.Thead>
            <Table.Tr>
              {["Feature type", "Kernel", "Weight", "Degree or width (σ)"].map((header) => (
                <Table.Th key={header}>{header}</Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {families.map(({ id, title, hasKernel }) => (
              <Table.Tr key={id} h={35}>
                <Table.Td>
                  <Checkbox label={title} checked={chosen.includes(id)} onChange={() => toggle(id)} />
                </Table.Td>
                {hasKernel && chosen.includes(id) ? (
                  <KernelCells
                    title={title}
                    own={settings.kernels?.[id] ?? {}}
                    used={used.find(({ family }) => family === id)}
                    onChange={(kernel) => change({ kernels: { ...settings.kernels, [id]: kernel } })}
                  />
                ) : (
                  <Table.Td colSpan={3} />
                )}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
        <Group align="end" gap="xs">
          <OptionalNumber label="C" min={0} value={settings.c} onChange={(c) => change({ c })} />
          <OptionalNumber
            label="ε (ps)"
            min={0}
            value={settings.epsilonPs}
            onChange={(epsilonPs) => change({ epsilonPs })}
          />
          <OptionalNumber
            label="Seed"
            value={settings.seed}
            used={1}
            onChange={(seed = 1) => change({ seed })}
          />
          <Button variant="default" ml="auto" onClick={() => onDone({ seed: 1 })}>
            Diagnose with the defaults
          </Button>
          <Button disabled={chosen.length === 0} onClick={() => onDone(settings)}>
            Diagnose
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
