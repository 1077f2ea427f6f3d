import type { ReleaseDetail } from '@torquetwin/contracts/limiter.js';
import type { ReactNode } from 'react';
import { releasePath, request } from '../../api/request.js';
import { ActionForm } from '../../components/action-form.js';
import { Callout } from '../../components/callout.js';
import { TextField } from '../../components/field.js';
import { Panel } from '../../components/panel.js';

const ANSWERS = { confirm: 'The tube is cut: confirm the release', dismiss: 'The tube is whole: dismiss it' };

interface Props {
  release: ReleaseDetail;
  /** What must be done before anyone looks at the limiter. */
  lockOut: string | undefined;
}

export function ReleaseDecision({ release, lockOut }: Props): ReactNode {
  async function decide(field: (name: string) => string): Promise<void> {
    const path = `${releasePath(release.driveId, release.id)}/${field('answer')}`;
    await request('POST', path, { note: field('note').trim() || null });
  }

  return (
    <Panel title="Did it release?" note="The answer cannot be taken back" className="restoration">
      {lockOut && (
        <Callout tone="medium" title="Lock out first.">
          {lockOut}
        </Callout>
      )}
      <ActionForm needs="operator" submitLabel="Record the answer" onSubmit={decide}>
        <fieldset aria-label="The shear tube">
          {Object.entries(ANSWERS).map(([answer, text]) => (
            <label className="tick" key={answer}>
              <input type="radio" name="answer" value={answer} required />
              <span>{text}</span>
            </label>
          ))}
        </fieldset>
        <TextField label="Note (optional)" name="note" rows={2} maxLength={2000} />
      </ActionForm>
    </Panel>
  );
}
