import 'uplot/dist/uPlot.min.css';
import { useEffect, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import uPlot from 'uplot';
import { digitsOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { preferences, shownTheme } from '../../preferences/preferences.js';
import { useStore } from '../../state/store.js';
import { columnsOf, optionsOf, xRangeOf } from './chart-options.js';
import { decimalsFor, extentOf, unitOf, yRangeOf, type ChartSpec, type Series } from './chart-spec.js';
import { instantText } from './time-ticks.js';
import './chart.css';

/** A chart in the page's theme, units and time zone. The pointer or the arrow keys read its values. */
export function Chart(spec: ChartSpec): ReactNode {
  const { label, x, xUnit, series, limits = [], heightRem = 14, empty = 'No data in this period' } = spec;
  const format = useFormat();
  const { timeZone } = useStore(preferences);
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const latest = useRef(spec);
  const [cursor, setCursor] = useState<number | null>(null);
  const build = JSON.stringify([
    useStore(shownTheme),
    xUnit,
    spec.syncKey,
    !spec.onZoom,
    series.map(({ kind, faint }) => [kind, faint]),
  ]);

  useLayoutEffect(() => {
    latest.current = spec;
  });

  useEffect(() => {
    const element = host.current!;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const options = optionsOf({ spec: () => latest.current, format, timeZone, onCursor: setCursor });
    const made = new uPlot({ ...options, ...size() }, columnsOf(latest.current), element);
    plot.current = made;
    const observer = new ResizeObserver(() => made.setSize(size()));
    observer.observe(element);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [build, format, timeZone]);

  useEffect(() => plot.current?.setData(columnsOf(spec)), [spec]);

  function step(event: KeyboardEvent): void {
    const stride = event.shiftKey ? Math.ceil(x.length / 20) : 1;
    const here = cursor ?? x.length;
    const to = { ArrowLeft: here - stride, ArrowRight: here + stride, Home: 0, End: x.length }[event.key];
    if (to === undefined || !plot.current || x.length === 0) return;
    event.preventDefault();
    const index = Math.min(x.length - 1, Math.max(0, to));
    plot.current.setCursor({ left: plot.current.valToPos(x[index]!, 'x'), top: 0 }, false);
    setCursor(index);
  }

  const unit = unitOf(spec);
  const extent = extentOf(spec);
  const decimals = decimalsFor(yRangeOf(spec));
  const digits = (value: number | null = null): string => digitsOf(value === null ? null : value / unit.size, decimals);
  const valueAt = ({ values, low }: Series, index: number): string =>
    `${low ? `${digits(low[index])} to ` : ''}${digits(values[index])} ${unit.name}`;
  const at = cursor === null ? undefined : x[cursor];
  const [from, to] = xRangeOf(spec);
  const ariaLabel = [
    label,
    extent ? `From ${digits(extent[0])} to ${digits(extent[1])} ${unit.name}` : empty,
    ...limits.filter(({ optional }) => !optional).map((limit) => `${limit.label} ${digits(limit.value)} ${unit.name}`),
  ];

  return (
    <figure className="chart">
      <figcaption>
        <span className="chart-unit">{unit.name}</span>
        {series.map((each) => (
          <span key={each.name} className="chart-key" data-kind={each.kind ?? 'line'} data-faint={each.faint}>
            {each.name} {at !== undefined && <strong>{valueAt(each, cursor!)}</strong>}
          </span>
        ))}
        <span className="chart-at">
          {xUnit === undefined &&
            `${at === undefined ? '' : instantText(at, to - from, format)} ${format.zone(at ?? to)}`}
          {xUnit !== undefined && at !== undefined && `${digitsOf(at, decimalsFor([from, to]) + 1)} ${xUnit}`}
        </span>
      </figcaption>
      <div className="chart-area" style={{ minHeight: `${heightRem}rem` }} data-zooms={spec.onZoom !== undefined}>
        <div
          className="chart-plot"
          ref={host}
          role="img"
          aria-label={ariaLabel.join('. ')}
          tabIndex={0}
          onKeyDown={step}
          onBlur={() => plot.current?.setCursor({ left: -10, top: -10 })}
        />
        {extent === null && <span className="chart-empty">{empty}</span>}
      </div>
    </figure>
  );
}
