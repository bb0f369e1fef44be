import { Component, type ReactNode } from "react";
import { EmptyState, Screen } from "../components/Screen.tsx";

/** Keeps a fault in one screen from blanking the window. */
export class ScreenBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <Screen title="Fault">
        <EmptyState
          title="This screen could not be drawn."
          text={`Your project is unharmed. ${this.state.error.message}`}
        />
      </Screen>
    );
  }
}
