import type { Pass, ProductWear } from '@torquetwin/contracts/pass.js';
import type { ReactNode } from 'react';
import { drivePath, withParams } from '../../api/request.js';
import { usePagedApi } from '../../api/use-api.js';
import type { Column } from '../../components/data-table.js';
import { ExportLink } from '../../components/export-link.js';
import { MessagePanel } from '../../components/message-panel.js';
import { render, type Content } from '../../components/reading.js';
import { ShareCell } from '../../components/share-bar.js';
import { TablePanel } from '../../components/table-panel.js';
import { EstimatedTag } from '../../components/tags.js';
import { Timestamp } from '../../components/timestamp.js';
import { digitsOf, partsPerMillion, quantity, smallShare } from '../../format/quantity.js';
import { useDriveTorque } from '../../live/use-drive-torque.js';
import { PASSES_REFRESH_MS, type PassProps } from './pass-charts.js';
import { zoomTrend } from './use-trend.js';

const PAGE = { limit: 8, intervalMs: PASSES_REFRESH_MS };
const MARGIN_MS = 1000;

function PassStart({
  pass: { startAt, durationSeconds, cutShort, partial, clipped, estimated, direction },
}: {
  pass: Pass;
}): ReactNode {
  const startMs = Date.parse(startAt);
  return (
    <span className="pass-start">
      <button
        title="Show it in the trend"
        onClick={() => zoomTrend(startMs - MARGIN_MS, startMs + durationSeconds * 1000 + MARGIN_MS, 'torque')}
      >
        <Timestamp at={startAt} />
      </button>
      {direction === 'reverse' && <span className="tag tag-plain">Reverse</span>}
      {cutShort && <span className="tag tag-strong">Cut short</span>}
      {partial && <span className="tag tag-doubt">Partial</span>}
      {clipped && (
        <span className="tag tag-doubt" title="The gauge was at the end of its range. The real peak was higher.">
          Clipped
        </span>
      )}
      {estimated && <EstimatedTag />}
    </span>
  );
}

interface BoundProps {
  pass: Pass;
  sign: '≥' | '≤';
  of: number | null;
  as: (figure: number | null) => Content;
}

/** A figure of a pass that a clipped gauge turns into a bound. */
function Bound({ pass, sign, of, as }: BoundProps): ReactNode {
  return (
    <>
      {pass.clipped && of !== null && `${sign}\u00a0`}
      {render(as(of))}
    </>
  );
}

export function PassTable({ id, from }: PassProps): ReactNode {
  const path = withParams(drivePath(id, '/passes'), { from });
  const { torque } = useDriveTorque(id);
  const columns: Column<Pass>[] = [
    { title: 'Start', cell: (pass) => <PassStart pass={pass} /> },
    { title: 'Product', cell: ({ product }) => product ?? '—' },
    {
      title: 'Length',
      numeric: true,
      minor: true,
      cell: (pass) => quantity(pass.durationSeconds, 's', pass.durationSeconds < 1 ? 2 : 1),
    },
    { title: 'Steady', numeric: true, cell: ({ steadyNm }) => torque(steadyNm) },
    { title: 'Peak', numeric: true, cell: (pass) => <Bound pass={pass} sign="≥" of={pass.peakNm} as={torque} /> },
    {
      title: 'TAF',
      numeric: true,
      cell: (pass) => <Bound pass={pass} sign="≥" of={pass.taf} as={(taf) => digitsOf(taf, 2)} />,
    },
    {
      title: 'Ringing',
      numeric: true,
      minor: true,
      cell: ({ ringHz }) => quantity(ringHz, 'Hz', 1),
    },
    {
      title: 'Margin to release',
      numeric: true,
      cell: (pass) => <Bound pass={pass} sign="≤" of={pass.minMarginNm} as={torque} />,
    },
  ];
  return (
    <TablePanel
      title="Latest passes"
      actions={<ExportLink path={path} />}
      list={usePagedApi<Pass>(path, PAGE)}
      label="Passes"
      columns={columns}
      rowKey={({ startAt }) => startAt}
      empty={<MessagePanel title="No passes in this period" />}
    />
  );
}

export function ProductTable({ id, from }: PassProps): ReactNode {
  const path = withParams(drivePath(id, '/products'), { from });
  const { torque } = useDriveTorque(id);
  const columns: Column<ProductWear>[] = [
    {
      title: 'Product',
      cell: ({ product, estimated }) => (
        <>
          {product ?? <span className="soft">Not named</span>} {estimated && <EstimatedTag />}
        </>
      ),
    },
    { title: 'Passes', numeric: true, cell: ({ passes }) => digitsOf(passes) },
    { title: 'Peak', numeric: true, cell: ({ peakNm }) => torque(peakNm) },
    {
      title: 'Life used a pass',
      numeric: true,
      cell: ({ damagePerPass }) => partsPerMillion(damagePerPass),
    },
    {
      title: 'Share of wear',
      numeric: true,
      cell: ({ damageShare }) => <ShareCell share={damageShare} figure={smallShare(damageShare)} />,
    },
  ];
  return (
    <TablePanel
      title="Wear by product"
      note="Of the joint’s fatigue life"
      actions={<ExportLink path={path} />}
      list={usePagedApi<ProductWear>(path, PAGE)}
      label="Products"
      columns={columns}

      empty={<MessagePanel title="No passes in this period" />}
    />
  );
}
