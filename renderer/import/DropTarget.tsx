import { useWindowEvent } from "@mantine/hooks";
import { useState, type ReactElement } from "react";
import { takeFiles } from "./pending.ts";

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;

/** Takes files that are dropped anywhere in the window. */
export function DropTarget(): ReactElement | null {
  const [hovering, setHovering] = useState(false);
  useWindowEvent("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    setHovering(true);
  });
  useWindowEvent("dragleave", (event) => event.relatedTarget === null && setHovering(false));
  useWindowEvent("drop", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    setHovering(false);
    void takeFiles([...event.dataTransfer!.files]);
  });
  return hovering ? <div className="drop-overlay">Drop to read these files</div> : null;
}
