import type { Setting, SettingAdvice } from '@torquetwin/contracts/setting-advice.js';
import type { ReactNode } from 'react';
import { countAxis, linearAxis } from '../../components/plot/axis.js';
import { Plot, type Frame } from '../../components/plot/plot.js';
import { textOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveTorque } from '../../live/use-drive-torque.js';
import { useDriveSelector } from '../../live/use-plant.js';

interface Props {
  driveId: string;
  advice: SettingAdvice;
  curve: Setting[];
  chosen: Setting;
}

/** Each label has a row of its own, since the torques may lie as close as they like. */
function VerticalMarker({ frame, nm, row, text }: { frame: Frame; nm: number; row: number; text: string }): ReactNode {
  const left = frame.x(nm) > frame.width - 10 * frame.remPx;
  return (
    <g transform={`translate(${frame.x(nm)} 0)`}>
      <line className="plot-limit" y1={row * 1.2 * frame.remPx} y2={frame.height} />
      <text
        className="plot-label"
        y={(row * 1.2 + 1) * frame.remPx}
        dx={left ? '-0.45em' : '0.45em'}
        textAnchor={left ? 'end' : 'start'}
      >
        {text}
      </text>
    </g>
  );
}

export function SettingPlot({ driveId, advice, curve, chosen }: Props): ReactNode {
  const format = useFormat();
  const { scaleNm, torque } = useDriveTorque(driveId);
  const fatigueLimitNm = useDriveSelector(driveId, ({ joint }) => joint.fatigueLimitNm);
  const { band, basis, maxTorqueNm, present } = advice;
  const unit = format.torqueUnit(scaleNm);
  const markers = [
    { name: 'Fatigue limit', nm: fatigueLimitNm },
    { name: 'Present', nm: present.setTorqueNm },
    { name: 'Maximum', nm: maxTorqueNm },
  ]
    .flatMap(({ name, nm }) => (nm === null ? [] : [{ nm, text: `${name} ${textOf(torque(nm))}` }]))
    .sort((a, b) => a.nm - b.nm);

  const caption = (
    <>
      <span className="chart-key">Certain</span>
      {basis.cutShort > 0 && (
        <span className="chart-key" data-kind="dashed" data-faint>
          With those that a release cut short
        </span>
      )}
      {band && (
        <span className="chart-key" data-kind="range">
          Recommended band
        </span>
      )}
    </>
  );
  return (
    <Plot
      label={`Passes that would have released, by set torque. ${markers.map(({ text }) => text).join('. ')}`}
      x={linearAxis(`Set torque, ${unit.name}`, curve[0]!.setTorqueNm, curve.at(-1)!.setTorqueNm, unit.size)}
      y={countAxis('Passes that would have released', basis.passes)}
      heightRem={16}
      caption={caption}
    >
      {(frame) => {
        const { x, y, width, height } = frame;
        const line = (count: (setting: Setting) => number): string =>
          `M${curve.map((setting) => `${x(setting.setTorqueNm)} ${y(count(setting))}`).join('L')}`;
        return (
          <>
            {band && (
              <rect
                className="plot-fill"
                x={x(band.low.setTorqueNm)}
                width={Math.max(2, x(band.high.setTorqueNm) - x(band.low.setTorqueNm))}
                height={height}
              />
            )}
            {maxTorqueNm !== null && (
              <>
                <pattern
                  id="unprotected"
                  width={7}
                  height={7}
                  patternUnits="userSpaceOnUse"
                  patternTransform="rotate(45)"
                >
                  <line className="setting-hatch" y2={7} />
                </pattern>
                <rect
                  x={x(maxTorqueNm)}
                  width={Math.max(0, width - x(maxTorqueNm))}
                  height={height}
                  fill="url(#unprotected)"
                />
              </>
            )}
            {basis.cutShort > 0 && (
              <path className="plot-line setting-possible" d={line((each) => each.releases + each.possibleReleases)} />
            )}
            <path className="plot-line" d={line(({ releases }) => releases)} />
            <line
              className="setting-cursor"
              x1={x(chosen.setTorqueNm)}
              x2={x(chosen.setTorqueNm)}
              y1={y(chosen.releases)}
              y2={height}
            />
            {markers.map(({ nm, text }, row) => (
              <VerticalMarker key={text} {...{ frame, nm, row, text }} />
            ))}
            <circle className="plot-dot" cx={x(chosen.setTorqueNm)} cy={y(chosen.releases)} r={6} />
          </>
        );
      }}
    </Plot>
  );
}
