import { useId, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import type { Axis } from './axis.js';
import '../chart/chart.css';
import './plot.css';

/** From the axes' values to pixels, with the origin at the top left of the frame. */
export interface Frame {
  x: (value: number) => number;
  y: (value: number) => number;
  width: number;
  height: number;
  remPx: number;
}

/** Around the frame. plot.css has the same for what must line up with it. */
const MARGIN_REM = { left: 3.4, right: 1.2, top: 0.5, bottom: 2.6 };

interface Props {
  /** What it shows, for a screen reader. */
  label: string;
  x: Axis;
  y: Axis;
  heightRem: number;
  /** Over the frame, beside the y axis's title: a key, or the values under the pointer. */
  caption?: ReactNode;
  /** SVG, cut off at the frame. */
  children: (frame: Frame) => ReactNode;
}

/** Axes around a drawing. For what `Chart` cannot show: logarithmic scales, cells and bands. */
export function Plot({ label, x, y, heightRem, caption, children }: Props): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const clipId = useId();
  const [size, setSize] = useState({ width: 0, height: 0, remPx: 16 });
  useLayoutEffect(() => {
    const element = host.current!;
    const observer = new ResizeObserver(() => {
      const remPx = parseFloat(getComputedStyle(document.documentElement).fontSize);
      setSize({ width: element.clientWidth, height: element.clientHeight, remPx });
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  const { remPx } = size;
  const width = size.width - (MARGIN_REM.left + MARGIN_REM.right) * remPx;
  const height = size.height - (MARGIN_REM.top + MARGIN_REM.bottom) * remPx;
  const frame: Frame = {
    x: (value) => x.shareOf(value) * width,
    y: (value) => (1 - y.shareOf(value)) * height,
    width,
    height,
    remPx,
  };

  return (
    <figure className="plot">
      <figcaption>
        <strong>{y.title}</strong>
        {caption}
      </figcaption>
      <div className="plot-area" ref={host} style={{ minHeight: `${heightRem}rem` }}>
        {width > 0 && height > 0 && (
          <svg role="img" aria-label={label}>
            <clipPath id={clipId}>
              <rect x={-1} y={-2} width={width + 2} height={height + 4} />
            </clipPath>
            <g transform={`translate(${MARGIN_REM.left * remPx} ${MARGIN_REM.top * remPx})`}>
              {x.ticks(width / (4 * remPx)).map(({ value, label }) => (
                <g key={value} transform={`translate(${frame.x(value)} 0)`}>
                  <line className="plot-grid" y2={height} />
                  <text y={height} dy="1.5em" textAnchor="middle">
                    {label}
                  </text>
                </g>
              ))}
              {y.ticks(height / (1.8 * remPx)).map(({ value, label }) => (
                <g key={value} transform={`translate(0 ${frame.y(value)})`}>
                  <line className="plot-grid" x2={width} />
                  <text dx="-0.5em" dy="0.35em" textAnchor="end">
                    {label}
                  </text>
                </g>
              ))}
              <text className="plot-title" x={width} y={height} dy="3.1em" textAnchor="end">
                {x.title}
              </text>
              <g clipPath={`url(#${clipId})`}>{children(frame)}</g>
            </g>
          </svg>
        )}
      </div>
    </figure>
  );
}
