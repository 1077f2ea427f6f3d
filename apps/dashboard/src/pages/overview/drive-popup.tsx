import { useEffect, useRef, type ReactNode } from 'react';
import { setSearchParams } from '../../navigation/address.js';
import { DriveCard } from './drive-card.js';

function close(): void {
  setSearchParams({ drive: null });
}

/** A tile's full card. It is not modal, so that it never stands between an operator and an alarm. */
export function DrivePopup({ id }: { id: string }): ReactNode {
  const closeButton = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    closeButton.current?.focus();
    return () => {
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, []);

  return (
    <div className="drive-popup" role="dialog" aria-label="Drive" onKeyDown={({ key }) => key === 'Escape' && close()}>
      <div className="live-values">
        <DriveCard id={id} />
      </div>
      <button className="button" ref={closeButton} onClick={close}>
        Close
      </button>
    </div>
  );
}
