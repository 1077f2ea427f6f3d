import { Component, type ReactNode } from 'react';
import { MessagePanel } from '../components/message-panel.js';

/** A fault in one page must not take the alarm banner with it. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { fault: string | null }> {
  override state = { fault: null as string | null };

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: error instanceof Error ? error.message : String(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === null) return this.props.children;
    return (
      <MessagePanel title="This page could not be drawn">
        Reload it; the daemon may have been updated. The cause: {this.state.fault}
      </MessagePanel>
    );
  }
}
