import { Tooltip } from "@mantine/core";
import type { ReactElement, ReactNode } from "react";

/** A word that is explained where it stands, on hover or keyboard focus. */
export function Term({ means, children }: { means: string; children: ReactNode }): ReactElement {
  return (
    <Tooltip label={means}>
      <span className="term" tabIndex={0}>
        {children}
      </span>
    </Tooltip>
  );
}

export interface Figure {
  label: string;
  /** With its unit. A figure without a value is left out. */
  value: string | false | null | undefined;
  means?: string;
}

/** A row of key figures. `bare` is for use inside a panel. */
export function Figures({ figures, bare }: { figures: Figure[]; bare?: boolean }): ReactElement {
  return (
    <dl className={bare ? "figures" : "figures panel"}>
      {figures
        .filter(({ value }) => value)
        .map(({ label, value, means }) => (
          <div key={label}>
            <dt>{means ? <Term means={means}>{label}</Term> : label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
