import { NativeSelect, Text } from "@mantine/core";
import type { ReactElement } from "react";
import type { ColumnRule, Recipe } from "../../src/model/recipe.ts";
import {
  MEASURE_UNITS,
  MEASURED_QUANTITIES,
  ROLE_TITLES,
  type ColumnRole,
  type ColumnUnit,
  type TableColumn,
  type TableLayout,
} from "../../src/model/table-layout.ts";

interface ColumnEditorProps {
  table: TableLayout;
  recipe: Recipe;
  onChange(change: Recipe): void;
}

const MOST_COLUMNS = 40;
const PREVIEW_ROWS = 5;
const UNIT_SYMBOLS: Partial<Record<ColumnUnit, string>> = {
  us: "µs",
  hz: "Hz",
  khz: "kHz",
  mhz: "MHz",
  ghz: "GHz",
  v: "V",
  mv: "mV",
  c: "°C",
  k: "K",
  f: "°F",
  um: "µm",
};
const MEASUREMENT_ROLES: ColumnRole[] = ["value", "test-values", "die-values"];

export function unitOptions(units: readonly ColumnUnit[]): { value: string; label: string }[] {
  return units.map((value) => ({ value, label: UNIT_SYMBOLS[value] ?? value }));
}

function unitsOf(role: ColumnRole): readonly ColumnUnit[] {
  if (MEASUREMENT_ROLES.includes(role) || role === "predicted" || role === "predicted-slack")
    return MEASURE_UNITS;
  if (role === "path-x" || role === "path-y") return ["nm", "um", "mm"];
  return role === "voltage" ? ["v", "mv"] : role === "temperature" ? ["c", "k", "f"] : [];
}

function ColumnChoices({
  column,
  onChange,
}: {
  column: TableColumn;
  onChange(rule: Partial<ColumnRule>): void;
}): ReactElement {
  const { header, role, unit, quantity } = column;
  return (
    <td style={{ verticalAlign: "top", padding: 4 }}>
      <NativeSelect
        aria-label={`Meaning of ${header}`}
        value={role}
        data={Object.entries(ROLE_TITLES).map(([value, label]) => ({ value, label }))}
        onChange={(event) =>
          onChange({ role: event.target.value as ColumnRole, unit: undefined, quantity: undefined })
        }
      />
      {MEASUREMENT_ROLES.includes(role) && (
        <NativeSelect
          mt={4}
          aria-label={`Quantity of ${header}`}
          value={quantity ?? ""}
          data={[{ value: "", label: "Quantity…", disabled: true }, ...MEASURED_QUANTITIES]}
          onChange={(event) => onChange({ quantity: event.target.value as TableColumn["quantity"] })}
        />
      )}
      {unitsOf(role).length > 0 && (
        <NativeSelect
          mt={4}
          aria-label={`Unit of ${header}`}
          value={unit ?? ""}
          data={[{ value: "", label: "Unit…", disabled: true }, ...unitOptions(unitsOf(role))]}
          onChange={(event) => onChange({ unit: event.target.value as ColumnUnit })}
        />
      )}
    </td>
  );
}

/** A table's first rows, under the meaning and unit that each column is going to be given. */
export function ColumnEditor({ table, recipe, onChange }: ColumnEditorProps): ReactElement {
  const columns = table.columns.slice(0, MOST_COLUMNS);
  const changeColumn = (header: string, change: Partial<ColumnRule>): void => {
    const rules = recipe.columns ?? [];
    const own = rules.find((rule) => rule.header === header);
    onChange({ columns: [...rules.filter((rule) => rule !== own), { ...own, header, ...change }] });
  };
  return (
    <div className="data-table" tabIndex={0}>
      <table aria-label="Columns" style={{ minWidth: 152 * columns.length }}>
        <thead>
          <tr>
            {columns.map(({ header }, i) => (
              <th key={i} title={header}>
                {header}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr>
            {columns.map((column, i) => (
              <ColumnChoices
                key={i}
                column={column}
                onChange={(change) => changeColumn(column.header, change)}
              />
            ))}
          </tr>
          {table.rows.slice(0, PREVIEW_ROWS).map((row, r) => (
            <tr key={r}>
              {columns.map((_, i) => (
                <td key={i}>{row[i]}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {table.columns.length > MOST_COLUMNS && (
        <Text size="xs" c="dimmed">
          {table.columns.length - MOST_COLUMNS} more columns follow. The choices below apply to them all.
        </Text>
      )}
    </div>
  );
}
