import { PRIORITIES, type Priority } from '@torquetwin/contracts/alarm-kinds.js';
import type { AlarmReport } from '@torquetwin/contracts/alarm-report.js';
import type { ReactNode } from 'react';
import { withParams } from '../../api/request.js';
import { useApi } from '../../api/use-api.js';
import { DriveFilter } from '../../components/drive-name.js';
import { Loaded } from '../../components/loaded.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { PeriodPicker } from '../../components/period-picker.js';
import { PriorityMark } from '../../components/priority-mark.js';
import { Reading, type Content } from '../../components/reading.js';
import { ShareBar } from '../../components/share-bar.js';
import { digitsOf, percent, quantity } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { capitalised } from '../../format/wording.js';
import { useSearchParam } from '../../navigation/address.js';
import { usePeriod } from '../../navigation/use-period.js';
import { AlarmsFrame } from './alarms-frame.js';
import { Chattering, Floods, Standing, TopTen } from './report-lists.js';

/** The mix of priorities that ISA-18.2 recommends. */
const TARGET_SHARES: Record<Priority, number> = { high: 0.05, medium: 0.15, low: 0.8 };

function Measure(props: { name: string; value: Content; target: string; missed: boolean }): ReactNode {
  return (
    <Figure name={props.name} value={props.value}>
      Target {props.target} {props.missed && <span className="tag tag-strong">Missed</span>}
    </Figure>
  );
}

/** The targets are those that ISA-18.2 recommends for one operator. */
function Measures({ report }: { report: AlarmReport }): ReactNode {
  const { alarms, per10Minutes, shareOfTimeInFlood, chattering, standing } = report;
  const format = useFormat();
  const minute = (at: string): string => format.dateTime(at).slice(0, -3);
  const { mean, max, shareOver10 } = per10Minutes;
  const rate = (count: number | null, decimals = 0): Content => quantity(count, 'in 10 min', decimals);
  const share = (name: string, value: number | null): ReactNode => (
    <Measure name={name} value={percent(value, 1)} target="under 1 %" missed={(value ?? 0) >= 0.01} />
  );
  const period = (
    <>
      From {minute(report.from)} to {minute(report.to)}, against ISA-18.2’s targets for one operator.
      {mean === null && ' Rates need a period of 10 minutes.'}
    </>
  );
  return (
    <Panel title="Load on the operator" note={period}>
      <Figures>
        <Figure name="Alarms" value={digitsOf(alarms)}>
          that called for attention
        </Figure>
        <Measure
          name="Mean rate"
          value={rate(mean, mean && mean < 0.1 ? 3 : 2)}
          target="1 or fewer"
          missed={(mean ?? 0) > 1}
        />
        <Measure name="Highest rate" value={rate(max)} target="10 or fewer" missed={max > 10} />
        {share('Intervals with over 10', shareOver10)}
        {share('Time in flood', shareOfTimeInFlood)}
        <Measure name="Chattering" value={chattering.length} target="none" missed={chattering.length > 0} />
        <Measure name="Standing" value={standing.length} target="under 5" missed={standing.length >= 5} />
      </Figures>
    </Panel>
  );
}

function PriorityMix({ report: { alarms, byPriority } }: { report: AlarmReport }): ReactNode {
  return (
    <Panel title="By priority" note="The mark is the recommended share">
      <ul className="priority-mix">
        {PRIORITIES.map((priority) => {
          const share = alarms === 0 ? null : byPriority[priority] / alarms;
          return (
            <li key={priority}>
              <PriorityMark priority={priority} />
              <span>{capitalised(priority)}</span>
              <ShareBar share={share ?? 0} mark={TARGET_SHARES[priority]} />
              <Reading of={percent(share)} />
              <span className="soft">
                {digitsOf(byPriority[priority])} of {digitsOf(alarms)}
              </span>
            </li>
          );
        })}
      </ul>
    </Panel>
  );
}

export function AlarmReportPage(): ReactNode {
  const [drive] = useSearchParam('drive');
  const { period, params } = usePeriod('30d');
  // Without a start, the route would give 30 days.
  const from = params.from ?? new Date(0).toISOString();
  const resource = useApi<AlarmReport>(withParams('/alarms/report', { drive, ...params, from }), {
    intervalMs: 60_000,
  });
  return (
    <AlarmsFrame>
      <div className="toolbar">
        <DriveFilter />
        <span className="toolbar-gap" />
        <PeriodPicker period={period} presets={['24h', '7d', '30d', '1y', 'all']} />
      </div>
      <Loaded resource={resource}>
        {(report) => (
          <>
            <Measures report={report} />
            <div className="columns">
              <TopTen report={report} />
              <div className="stack">
                <PriorityMix report={report} />
                <Chattering report={report} />
                <Floods report={report} driveId={drive} />
              </div>
            </div>
            <Standing report={report} />
          </>
        )}
      </Loaded>
    </AlarmsFrame>
  );
}
