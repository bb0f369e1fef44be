import { useDebouncedCallback } from "@mantine/hooks";
import { useEffect, useEffectEvent, useRef, useState } from "react";
import { create } from "zustand";
import { isSameScope, type Scope } from "../../../src/model/dataset.ts";
import type { Outline } from "../../../src/model/report-outline.ts";
import type { Report } from "../../../src/model/report.ts";
import { call } from "../../state/api.ts";
import { useJob, useJobs, type JobState } from "../../state/jobs.ts";

const SAVE_AFTER_MS = 400;

/** Outside the screen, so that a draft that is under way, or edits that a read-only project refused, outlast a visit elsewhere. */
const useStore = create<{
  project?: string;
  scope?: Scope;
  draft?: Report;
  outline?: Outline;
  isEdited?: boolean;
}>(() => ({}));

interface Draft {
  job: JobState;
  draft?: Report;
  outline?: Outline;
  /** Why the project did not take the last edit. */
  unsaved?: Error;
  reload(): void;
  edit(outline: Outline): void;
}

/** The project's findings and the user's outline. Edits are saved as they are made. */
export function useDraft(project: string, scope: Scope): Draft {
  const job = useJob("draftReport");
  const stored = useStore();
  const [unsaved, setUnsaved] = useState<Error>();
  const requested = useRef<Scope>(undefined);
  const reload = async (): Promise<void> => {
    requested.current = scope;
    const made = await job.start({ project, scope });
    if (!made) return;
    useStore.setState((old) =>
      old.project === project && old.isEdited
        ? { scope, draft: made.draft }
        : { project, scope, ...made, isEdited: false },
    );
  };
  // A job elsewhere may be about to change the findings.
  const isBusy = useJobs(({ draftReport: _draft, writeReport: _write, ...others }) =>
    Object.values(others).some(({ running }) => running),
  );
  const isDrafting = job.running !== undefined;
  const refresh = useEffectEvent(() => {
    if (isBusy) requested.current = undefined;
    else if (!isDrafting && requested.current !== scope) void reload();
  });
  // oxlint-disable-next-line react/exhaustive-effect-dependencies -- a change in any of these may call for a new draft
  useEffect(() => refresh(), [isBusy, isDrafting, scope]);

  const save = useDebouncedCallback(
    (outline: Outline) =>
      void call("saveOutline", { project, outline }).then(() => setUnsaved(undefined), setUnsaved),
    { delay: SAVE_AFTER_MS, flushOnUnmount: true },
  );
  const edit = (outline: Outline): void => {
    useStore.setState({ outline, isEdited: true });
    save(outline);
  };
  const { draft, outline } = stored.project === project ? stored : {};
  return { job, draft: isSameScope(stored.scope, scope) ? draft : undefined, outline, unsaved, reload, edit };
}
