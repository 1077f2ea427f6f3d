import type { ReactNode } from 'react';

/** Why an action failed; nothing while it has not. */
export function ErrorText({ error, as: Tag = 'p' }: { error: Error | null; as?: 'p' | 'span' }): ReactNode {
  if (error === null) return null;
  return (
    <Tag className="error" role="alert">
      {error.message}
    </Tag>
  );
}
