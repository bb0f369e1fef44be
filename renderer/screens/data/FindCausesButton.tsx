import { Button } from "@mantine/core";
import type { ReactElement } from "react";
import { outdated } from "../../state/outdated.ts";
import { useAnswer } from "../../state/queries.ts";
import { goTo, useProject } from "../../state/workbench.ts";
import { olderRunWarning } from "../causes/runs.ts";
import { diagnoseAndShow, useView } from "../causes/view.ts";

/** Leads to a diagnosis of the present files and filter, and makes one unless the newest run is that. */
export function FindCausesButton(): ReactElement {
  const { project, scope } = useProject();
  const { data: newest, isFetching } = useAnswer("getDiagnosis", { project });
  const find = (): void => {
    const isCurrent = newest && !outdated(newest, "Diagnose", scope) && !olderRunWarning(newest);
    const { settings = { seed: 1 }, fromSpeedpaths } = newest?.parameters ?? {};
    if (isCurrent && !fromSpeedpaths) useView.setState({ run: undefined, unsaved: undefined });
    else void diagnoseAndShow(project, { scope, settings });
    goTo("causes");
  };
  return (
    <Button disabled={isFetching} onClick={find}>
      Find root causes
    </Button>
  );
}
