import "@fontsource-variable/inter/wght.css";
import "@mantine/core/styles.css";
import "./styles.css";
import { MantineProvider } from "@mantine/core";
import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { App } from "./shell/App.tsx";
import { resumeJobs } from "./shell/resume-jobs.ts";
import { queryClient } from "./state/queries.ts";
import { cssVariables, theme } from "./theme.ts";

// A screen must know of a running job before it decides to start one.
await resumeJobs();

createRoot(document.getElementById("root")!).render(
  <MantineProvider theme={theme} cssVariablesResolver={cssVariables} defaultColorScheme="auto">
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>
  </MantineProvider>,
);
