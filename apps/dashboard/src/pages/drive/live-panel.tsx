import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { loadTrend } from '../../api/trend.js';
import { Chart } from '../../components/chart/chart.js';
import type { Values } from '../../components/chart/chart-spec.js';
import { ChoiceButtons } from '../../components/choice-buttons.js';
import { Panel } from '../../components/panel.js';
import { QualityTag } from '../../components/tags.js';
import { fullScaleNm, isEstimated } from '../../components/torque-scale.js';
import { rate, textOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { daemonNowMs, watchWaveform } from '../../live/connection.js';
import { plant } from '../../live/plant-store.js';
import { useDriveAlarms, useDriveSelector, useIsLive } from '../../live/use-plant.js';
import type { Span } from '../../navigation/period.js';
import { useChoice } from '../../navigation/use-choice.js';
import { liveTorqueLimits } from './signal-axis.js';
import { zoomTrend } from './use-trend.js';
import { KEPT_MS, WaveformBuffer } from './waveform-buffer.js';

const WINDOWS = { '2': '2 s', '10': '10 s', '30': '30 s' };
const FRAME_MS = 100;
const COLUMNS = 1000;
const FILL_STEP_MS = 6;
const FILL_INTERVAL_MS = 1000;

interface Frame extends Span {
  x: number[];
  values: Values;
}

function samplePeriodMs(driveId: string): number {
  const rateHz = plant.drive(driveId).get()?.signals.torque?.rateHz;
  return rateHz ? 1000 / rateHz : 0;
}

/** The right edge follows the daemon's clock, so a signal that stops runs out of the picture. */
function useWaveform(driveId: string, windowMs: number, paused: boolean): Frame {
  const live = useIsLive();
  const [frame, setFrame] = useState<Frame>(() => ({
    fromMs: daemonNowMs() - windowMs,
    toMs: daemonNowMs(),
    x: [],
    values: [],
  }));

  const draw = useEffectEvent((buffer: WaveformBuffer) => {
    if (paused || document.hidden) return;
    const toMs = Math.max(daemonNowMs() - FRAME_MS, buffer.newestMs ?? 0);
    const span = { fromMs: toMs - windowMs, toMs };
    setFrame({ ...span, ...buffer.view(span, COLUMNS, samplePeriodMs(driveId)) });
  });

  useEffect(() => {
    if (!live) return;
    const buffer = new WaveformBuffer();
    const unwatch = watchWaveform(driveId, ({ blocks }) => {
      for (const block of blocks) if (block.signal === 'torque') buffer.add(block, samplePeriodMs(driveId));
    });
    // The time before the page was opened, and the blocks that the daemon leaves out for a slow client.
    function fillGaps(): void {
      const gapMs = buffer.popGapMs();
      if (gapMs === null) return;
      const toMs = Math.max(daemonNowMs(), buffer.newestMs ?? 0) + 1;
      const fromMs = Math.max(toMs - KEPT_MS, Math.floor(gapMs));
      loadTrend(driveId, 'torque', { fromMs, toMs }, Math.ceil((toMs - fromMs) / FILL_STEP_MS) + 1).then(
        (trend) => buffer.fill(trend),
        () => {
          // The gap stays on show.
        },
      );
    }
    fillGaps();
    const fills = setInterval(fillGaps, FILL_INTERVAL_MS);
    const frames = setInterval(() => draw(buffer), FRAME_MS);
    return () => {
      unwatch();
      clearInterval(fills);
      clearInterval(frames);
    };
  }, [driveId, live]);

  return frame;
}

function LiveChart({ id, windowMs, paused }: { id: string; windowMs: number; paused: boolean }): ReactNode {
  const { fromMs, toMs, x, values } = useWaveform(id, windowMs, paused);
  const alarms = useDriveAlarms(id);
  const format = useFormat();
  const drive = plant.drive(id).get();
  if (!drive) return null;
  return (
    <Chart
      label="Live torque"
      x={x}
      xRange={[fromMs, toMs]}
      series={[{ name: isEstimated(drive) ? 'Torque, estimated' : 'Torque', values }]}
      unit={format.torqueUnit(fullScaleNm(drive))}
      limits={liveTorqueLimits(drive, alarms)}
      include={[0]}
      onZoom={(from, to) => zoomTrend(from, to, 'torque')}
      heightRem={16}
      empty="No samples are coming"
    />
  );
}

export function LivePanel({ id }: { id: string }): ReactNode {
  const [seconds, setWindow] = useChoice('window', ['30', ...Object.keys(WINDOWS)]);
  const [paused, setPaused] = useState(false);
  const signal = useDriveSelector(id, ({ signals: { torque } }) =>
    torque?.quality === 'good' ? textOf(rate(torque.rateHz)) : torque,
  );
  return (
    <Panel
      title="Live torque"
      note={
        <>
          {paused && <span className="tag tag-doubt">Paused, not live</span>}{' '}
          {typeof signal === 'string' ? signal : signal && <QualityTag signal={signal} />}
        </>
      }
      actions={
        <>
          <ChoiceButtons
            label="Length of the live view"
            choices={WINDOWS}
            value={seconds}
            onChoose={(choice) => {
              setPaused(false);
              setWindow(choice);
            }}
          />
          <button className="button" aria-pressed={paused} onClick={() => setPaused(!paused)}>
            Pause
          </button>
        </>
      }
    >
      <div className="loaded live-values">
        <LiveChart id={id} windowMs={Number(seconds) * 1000} paused={paused} />
      </div>
    </Panel>
  );
}
