import { useHotkeys } from "@mantine/hooks";
import { useEffect, type ReactElement } from "react";
import { Loading } from "../components/Waiting.tsx";
import { DropTarget } from "../import/DropTarget.tsx";
import { ImportDialog } from "../import/ImportDialog.tsx";
import { baseName } from "../state/download.ts";
import { goTo, isDialogOpen, useWorkbench } from "../state/workbench.ts";
import { HighlightBar } from "./HighlightBar.tsx";
import { ScreenBoundary } from "./ScreenBoundary.tsx";
import { SCREENS } from "./screens.ts";
import { Sidebar } from "./Sidebar.tsx";

export function App(): ReactElement {
  const project = useWorkbench((state) => state.project);
  const screen = useWorkbench((state) => state.screen);
  const hasScope = useWorkbench((state) => state.scope !== undefined);
  const { id, title, View } = (project && SCREENS.find((one) => one.id === screen)) || SCREENS[0];
  useHotkeys(
    SCREENS.map((one, i) => [`alt+${i + 1}`, () => project && !isDialogOpen() && goTo(one.id)]),
    [],
  );
  useEffect(() => {
    document.title = [title, project && baseName(project), "Slackscope"].filter(Boolean).join(" · ");
  }, [title, project]);
  return (
    <div className="app">
      <Sidebar />
      <main key={`${project} ${id}`}>
        <ScreenBoundary>{hasScope ? <View /> : <Loading />}</ScreenBoundary>
      </main>
      <HighlightBar />
      <DropTarget />
      <ImportDialog />
    </div>
  );
}
