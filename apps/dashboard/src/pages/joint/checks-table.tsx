import type { Check, Verdict } from '@torquetwin/contracts/sizing.js';
import type { ReactNode } from 'react';
import { DataTable, type Column } from '../../components/data-table.js';
import { MessagePanel } from '../../components/message-panel.js';
import { Reading } from '../../components/reading.js';
import { ShareCell } from '../../components/share-bar.js';
import { hoursLeft, percent, quantity, type Quantity } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { capitalised } from '../../format/wording.js';

const RELATIONS: Record<Check['relation'], string> = { '<': '<', '<=': '≤', '>=': '≥' };
/** The bar runs to this many times the limit, so that a broken rule has somewhere to go. */
const BAR_LIMITS = 1.25;

export function VerdictTag({ verdict }: { verdict: Verdict }): ReactNode {
  return (
    <span className="tag tag-plain verdict-tag" data-verdict={verdict}>
      {{ pass: 'Passes', fail: 'Fails', unknown: 'Unknown' }[verdict]}
    </span>
  );
}

/** The daemon spells its products with an x. */
export function withTimes(text: string): string {
  return text.replaceAll(' x ', ' × ');
}

function Margin({ check: { margin, relation, value, limit, verdict } }: { check: Check }): ReactNode {
  if (margin === null || value === null || limit === null) return null;
  const used = relation === '>=' ? limit / value : value / limit;
  return (
    <ShareCell
      share={used / BAR_LIMITS}
      mark={1 / BAR_LIMITS}
      tone={verdict === 'fail' ? 'high' : undefined}
      figure={percent(margin, Math.abs(margin) < 0.01 ? 1 : 0)}
    />
  );
}

export function ChecksTable({ label, checks }: { label: string; checks: Check[] }): ReactNode {
  const format = useFormat();

  function figure({ unit, value, limit }: Check, shown: number | null): Quantity {
    const scale = Math.max(value ?? 0, limit ?? 0);
    if (unit === 'Nm') return format.torque(shown, scale);
    return unit === 'h' ? hoursLeft(shown) : quantity(shown, unit.replaceAll(' ', '·'), (shown ?? 0) < 100 ? 1 : 0);
  }

  const columns: Column<Check>[] = [
    {
      title: 'Rule',
      cell: ({ title, reason, lacks }) => (
        <>
          {withTimes(title)}
          {reason !== null && (
            <div className="small-print">
              {capitalised(reason.replace(/\.$/, ''))}
              {lacks !== null && (
                <>
                  : set <code>joint.{lacks}</code>
                </>
              )}
            </div>
          )}
        </>
      ),
    },
    { title: 'Value', numeric: true, cell: (check) => figure(check, check.value) },
    {
      title: 'Limit',
      numeric: true,
      cell: (check) => (
        <>
          {check.limit !== null && <span className="soft">{RELATIONS[check.relation]} </span>}
          <Reading of={figure(check, check.limit)} />
        </>
      ),
    },
    { title: 'Margin', numeric: true, cell: (check) => <Margin check={check} /> },
    { title: 'Verdict', cell: ({ verdict }) => <VerdictTag verdict={verdict} /> },
  ];
  return (
    <div className="checks">
      <DataTable label={label} columns={columns} rows={checks} empty={<MessagePanel title="No rule applies" />} />
    </div>
  );
}
