import type { ReactElement } from "react";
import { JobStatus } from "../components/Waiting.tsx";
import { useJob } from "../state/jobs.ts";
import { usePending } from "./pending.ts";

/** The progress of an import whose dialog a reload has closed. */
export function ResumedImport(): ReactElement | null {
  const job = useJob("importFiles");
  const hasDialog = usePending(({ files }) => files.length > 0);
  return hasDialog ? null : <JobStatus job={job} />;
}
