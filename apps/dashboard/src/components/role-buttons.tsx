import { useState, type ComponentProps, type ReactNode } from 'react';
import type { Role } from '../api/session.js';
import { useAction } from '../api/use-action.js';
import { disabledText, useDisabledReason } from '../api/use-disabled-reason.js';
import { ActionForm, type ActionFormProps } from './action-form.js';
import { Dialog } from './dialog.js';
import { ErrorText } from './error-text.js';

interface Props {
  /** The least role that may press it. */
  needs: Role;
  children: ReactNode;
}

/** It is disabled, and says why, while the user cannot do what it stands for. */
export function RoleButton({ needs, disabled, ...button }: Props & ComponentProps<'button'>): ReactNode {
  const disabledReason = useDisabledReason(needs);
  return (
    <button
      className="button"
      title={disabledReason === null ? undefined : disabledText(disabledReason, needs)}
      disabled={disabledReason !== null || disabled}
      {...button}
    />
  );
}

/** Asks the daemon for something at once, and shows a refusal beside itself. */
export function ActionButton({ work, ...button }: Props & { work: () => Promise<unknown> }): ReactNode {
  const { mutate, isPending, error } = useAction();
  return (
    <span className="action">
      <ErrorText error={error} as="span" />
      <RoleButton {...button} disabled={isPending} onClick={() => mutate(work)} />
    </span>
  );
}

interface DialogProps {
  needs: Role;
  label: string;
  title: string;
  children: (close: () => void) => ReactNode;
}

export function DialogButton({ needs, label, title, children }: DialogProps): ReactNode {
  const [open, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <RoleButton needs={needs} onClick={() => setOpen(true)}>
        {label}
      </RoleButton>
      {open && (
        <Dialog title={title} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}

/** Opens a form in a dialog, which closes when the form has been sent. */
export function FormButton({
  label,
  title,
  onSubmit,
  ...form
}: Omit<DialogProps, 'children'> & ActionFormProps): ReactNode {
  return (
    <DialogButton needs={form.needs} label={label} title={title}>
      {(close) => <ActionForm {...form} onSubmit={(field) => onSubmit(field).then(close)} />}
    </DialogButton>
  );
}
