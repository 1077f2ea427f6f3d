import { useState, type ReactNode } from 'react';
import { useFormat } from '../format/use-format.js';
import { daemonNowMs } from '../live/connection.js';
import { presetLabel, spanOf, type Period } from '../navigation/period.js';
import { choosePeriod } from '../navigation/use-period.js';
import { Dialog } from './dialog.js';
import { ErrorText } from './error-text.js';
import { Field } from './field.js';

function SpanDialog({ period, onClose }: { period: Period; onClose: () => void }): ReactNode {
  const format = useFormat();
  const [error, setError] = useState<Error | null>(null);
  const { fromMs, toMs } = spanOf(period === 'all' ? '1y' : period, daemonNowMs());
  const wallTime = (ms: number): string => `${format.date(ms)}T${format.time(ms)}`;

  function show(typed: FormData): void {
    const instant = (name: string): number => format.instantOf(typed.get(name) as string);
    const span = { fromMs: instant('from'), toMs: instant('to') };
    if (span.fromMs < span.toMs) {
      choosePeriod(span);
      onClose();
    } else setError(new Error('The start must lie before the end.'));
  }

  const input = { type: 'datetime-local', step: 1, min: '1971-01-01T00:00', max: '9998-01-01T00:00' };
  return (
    <Dialog title="Choose a period" onClose={onClose}>
      <form
        className="form"
        onSubmit={(event) => {
          event.preventDefault();
          show(new FormData(event.currentTarget));
        }}
      >
        <Field label="From" name="from" unit={format.zone(fromMs)} defaultValue={wallTime(fromMs)} {...input} />
        <Field label="To" name="to" unit={format.zone(toMs)} defaultValue={wallTime(toMs)} {...input} />
        <ErrorText error={error} />
        <div className="form-buttons">
          <button className="button button-main">Show</button>
        </div>
      </form>
    </Dialog>
  );
}

/** Sets the period that `usePeriod` reads. */
export function PeriodPicker({ period, presets }: { period: Period; presets: string[] }): ReactNode {
  const [asking, setAsking] = useState(false);
  return (
    <>
      <div className="button-group" role="group" aria-label="Period">
        {presets.map((preset) => (
          <button key={preset} className="button" aria-pressed={preset === period} onClick={() => choosePeriod(preset)}>
            {presetLabel(preset)}
          </button>
        ))}
        <button className="button" aria-pressed={!presets.includes(period as string)} onClick={() => setAsking(true)}>
          Other…
        </button>
      </div>
      {asking && <SpanDialog period={period} onClose={() => setAsking(false)} />}
    </>
  );
}
