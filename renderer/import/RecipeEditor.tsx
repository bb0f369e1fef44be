import { Button, FileButton, Group, NativeSelect, Stack, TextInput } from "@mantine/core";
import { useState, type ReactElement } from "react";
import { recipeSchema, type JoinRule, type Recipe } from "../../src/model/recipe.ts";
import { MEASURE_UNITS, MEASURED_QUANTITIES, type TableLayout } from "../../src/model/table-layout.ts";
import { ErrorNotice } from "../components/Notices.tsx";
import { download } from "../state/download.ts";
import { ColumnEditor, unitOptions } from "./ColumnEditor.tsx";

interface RecipeEditorProps {
  table?: TableLayout;
  recipe: Recipe;
  onChange(recipe: Recipe): void;
}

const JOIN_TITLES: Record<JoinRule["by"], string> = {
  auto: "Automatic",
  name: "Path name",
  number: "Path number",
  "test-number": "Test number",
  endpoints: "Start and end",
  pattern: "A pattern",
  none: "They belong to no path",
};

const AS_READ = { value: "", label: "As read" };

/** A text that takes effect when the user leaves it, since every change reads the file again. */
function Field({
  label,
  value,
  onDone,
  width = 92,
  placeholder = "As read",
}: {
  label: string;
  value?: string | number;
  onDone(text?: string): void;
  width?: number;
  placeholder?: string;
}): ReactElement {
  return (
    <TextInput
      key={value}
      w={width}
      label={label}
      placeholder={placeholder}
      defaultValue={value}
      onKeyDown={(event) => event.key === "Enter" && event.currentTarget.blur()}
      onBlur={({ target }) => target.value !== `${value ?? ""}` && onDone(target.value.trim() || undefined)}
    />
  );
}

/** The user's corrections to how a tester file or table is read. */
export function RecipeEditor({ table, recipe, onChange }: RecipeEditorProps): ReactElement {
  const [error, setError] = useState<Error>();
  const accept = (candidate: unknown): void => {
    const { data, error: fault } = recipeSchema.safeParse(candidate);
    setError(
      fault &&
        new Error(
          fault.issues.map(({ path, message }) => `${path.join(".") || "The recipe"}: ${message}.`).join(" "),
        ),
    );
    if (data) onChange(data);
  };
  const change = (part: Partial<Record<keyof Recipe, unknown>>): void => accept({ ...recipe, ...part });
  const choice = (
    key: keyof Recipe,
    label: string,
    data: (string | { value: string; label: string })[],
    read = "",
  ): ReactElement => (
    <NativeSelect
      label={label}
      data={data}
      value={`${recipe[key] ?? read}`}
      onChange={({ target }) => change({ [key]: target.value || undefined })}
    />
  );
  const text = (key: "lot" | "wafer" | "die", label: string): ReactElement => (
    <Field label={label} value={recipe[key]} onDone={(value) => change({ [key]: value })} />
  );
  const number = (
    key: "voltageV" | "temperatureC" | "headerRow",
    label: string,
    read?: number,
  ): ReactElement => (
    <Field
      label={label}
      value={recipe[key] ?? read}
      onDone={(value) => change({ [key]: value && Number(value) })}
    />
  );
  const load = (file: File | null): void =>
    void file
      ?.text()
      .then(JSON.parse)
      .then(accept, () => setError(new Error(`${file.name} is not a recipe.`)));
  const by = recipe.join?.by ?? "auto";

  return (
    <Stack gap="xs" mt="xs">
      {table && <ColumnEditor table={table} recipe={recipe} onChange={change} />}
      <Group gap="xs" align="end">
        <NativeSelect
          label="Tests join to paths by"
          value={by}
          data={Object.entries(JOIN_TITLES).map(([value, label]) => ({ value, label }))}
          onChange={({ target }) =>
            change({ join: { by: target.value, pattern: target.value === "pattern" ? "(\\d+)" : undefined } })
          }
        />
        {by === "pattern" && (
          <Field
            label="Its first group is the path"
            width={170}
            value={recipe.join?.pattern}
            onDone={(pattern) => change({ join: { by, pattern } })}
          />
        )}
        {choice("quantity", "Values are", [AS_READ, ...MEASURED_QUANTITIES])}
        {choice("unit", "Unit", [AS_READ, ...unitOptions(MEASURE_UNITS)])}
        {table &&
          choice(
            "duplicates",
            "A second result is",
            [
              { value: "repeat", label: "A repeat: average" },
              { value: "retest", label: "A retest: last wins" },
            ],
            table.duplicates,
          )}
        {table &&
          choice(
            "decimalMark",
            "Decimal mark",
            [
              { value: ".", label: "Point" },
              { value: ",", label: "Comma" },
            ],
            table.decimalMark,
          )}
        {table?.sheets && choice("sheet", "Sheet", [{ value: "", label: "All" }, ...table.sheets])}
        {table && number("headerRow", "Header row", table.headerRow)}
      </Group>
      <Group gap="xs" align="end">
        {text("lot", "Lot")}
        {text("wafer", "Wafer")}
        {text("die", "Die")}
        {number("voltageV", "Voltage (V)")}
        {number("temperatureC", "Temp. (°C)")}
        <FileButton accept=".json" onChange={load}>
          {(props) => (
            <Button variant="default" ml="auto" {...props}>
              Load a recipe…
            </Button>
          )}
        </FileButton>
        <Button
          variant="default"
          title="The command line takes it too: slackscope import --recipe"
          onClick={() => download("recipe.json", `${JSON.stringify(recipe, null, 2)}\n`)}
        >
          Save the recipe
        </Button>
      </Group>
      <ErrorNotice error={error} />
    </Stack>
  );
}
