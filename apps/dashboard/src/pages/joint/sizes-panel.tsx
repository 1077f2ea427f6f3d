import type { DriveSizing, SeriesFit, Verdict } from '@torquetwin/contracts/sizing.js';
import type { ReactNode } from 'react';
import { DataTable, type Column } from '../../components/data-table.js';
import { MessagePanel } from '../../components/message-panel.js';
import { Panel } from '../../components/panel.js';
import { hoursLeft, percent } from '../../format/quantity.js';
import { withTimes } from './checks-table.js';

function titlesOf({ checks }: SeriesFit, wanted: Verdict): string {
  return checks.flatMap(({ verdict, title }) => (verdict === wanted ? [withTimes(title)] : [])).join('; ');
}

/** A size that fails nothing only because a torque rating is missing must not look like one that passes. */
function lacksStrength({ checks }: SeriesFit): boolean {
  return checks.some(({ unit, verdict }) => unit === 'Nm' && verdict === 'unknown');
}

function minMargin(fit: SeriesFit): number | null {
  const margins = fit.checks.flatMap(({ margin }) => margin ?? []);
  return margins.length === 0 || lacksStrength(fit) ? null : Math.min(...margins);
}

const seriesName = ({ maker, type }: SeriesFit): string => `${maker ?? ''} ${type}`.trim();

const RULED_OUT: Column<SeriesFit>[] = [
  { title: 'Series', cell: seriesName },
  { title: 'Nearest size', cell: ({ checked }) => checked },
  { title: 'Why not', cell: (fit) => titlesOf(fit, 'fail') || 'Its strength is not known' },
];

export function SizesPanel({ sizing: { series, joint } }: { sizing: DriveSizing }): ReactNode {
  const ruledOut = series.filter(({ model }) => model === null);
  const columns: Column<SeriesFit>[] = [
    {
      title: 'Size',
      cell: (fit) => (
        <>
          <strong>{fit.model}</strong> {fit.model === joint.model && <span className="tag tag-plain">Fitted</span>}{' '}
          {lacksStrength(fit) && (
            <span className="tag tag-plain verdict-tag" data-verdict="unknown">
              Strength unknown
            </span>
          )}
          <div className="small-print">{seriesName(fit)} series</div>
        </>
      ),
    },
    { title: 'Least margin', numeric: true, cell: (fit) => percent(minMargin(fit)) },
    { title: 'Bearing life', numeric: true, cell: (fit) => hoursLeft(fit.bearingLifeHours) },
    {
      title: 'Not checked',
      cell: (fit) => (
        <>
          {titlesOf(fit, 'unknown') || 'Nothing'}
          {fit.undecided.length > 0 && (
            <div className="small-print">Smaller, if more were known: {fit.undecided.join(', ')}</div>
          )}
          {fit.notes.length > 0 && <div className="small-print">{fit.notes.join(' ')}</div>}
        </>
      ),
    },
  ];
  const empty =
    series.length === 0 ? (
      <MessagePanel title="No torque was measured in this period">
        Sizes are compared once there is a duty to hold them to.
      </MessagePanel>
    ) : (
      <MessagePanel title="No size in the catalogue carries this duty" />
    );
  return (
    <Panel title="Smallest sizes" note="In each series, the first that fails no check" flush>
      <DataTable
        label="Smallest sizes"
        columns={columns}
        rows={series
          .filter(({ model }) => model !== null)
          .sort((a, b) => Number(lacksStrength(a)) - Number(lacksStrength(b)))}
        empty={empty}
      />
      {ruledOut.length > 0 && (
        <details className="ruled-out">
          <summary>Series with no such size ({ruledOut.length})</summary>
          <DataTable label="Series that are ruled out" columns={RULED_OUT} rows={ruledOut} empty={null} />
        </details>
      )}
    </Panel>
  );
}
