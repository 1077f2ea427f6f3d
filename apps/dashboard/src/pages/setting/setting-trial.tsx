import type { Setting, SettingAdvice } from '@torquetwin/contracts/setting-advice.js';
import { useState, type ReactNode } from 'react';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { digitsOf, textOf, twoDigitShare } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveTorque } from '../../live/use-drive-torque.js';
import { useSearchParam } from '../../navigation/address.js';
import { SettingPlot } from './setting-plot.js';
import { nearestSetting, shownCurve, bandPositionOf, type BandPosition } from './settings.js';

const BAND_POSITIONS: Record<BandPosition, ReactNode> = {
  unprotected: <span className="tag tag-strong">The joint would not be protected</span>,
  under: <span className="tag tag-plain">Under the band</span>,
  inside: <span className="tag tag-plain">Inside the band</span>,
  over: <span className="tag tag-plain">Over the band</span>,
  'no-band': null,
};

export function SettingTrial({ driveId, advice }: { driveId: string; advice: SettingAdvice }): ReactNode {
  const format = useFormat();
  const { torque } = useDriveTorque(driveId);
  const [asked, setAsked] = useSearchParam('setTorqueNm');
  // Browsers limit how often the address may change, so it follows only when the slider is let go.
  const [draggedNm, setDraggedNm] = useState<number | null>(null);
  const { band, basis, maxTorqueNm, present } = advice;
  const curve = shownCurve(advice);
  const chosen = nearestSetting({ ...advice, curve }, draggedNm ?? (Number(asked) || present.setTorqueNm));
  const stepNm = advice.curve[0]!.setTorqueNm;
  const { releases, possibleReleases, limiterTorqueNm, setTorqueNm } = chosen;

  function commitDrag(): void {
    if (draggedNm !== null) setAsked(String(draggedNm));
    setDraggedNm(null);
  }

  const jump = (title: string, setting: Setting): ReactNode => (
    <button
      className="button"
      aria-pressed={setting.setTorqueNm === setTorqueNm}
      onClick={() => setAsked(setting === present ? null : String(setting.setTorqueNm))}
    >
      {title}
    </button>
  );
  const actions = (
    <div className="button-group" role="group" aria-label="Go to a setting">
      {jump('Present', present)}
      {band && jump('Recommended', band.recommended)}
    </div>
  );
  return (
    <Panel title="Try a setting" note="This changes nothing on the limiter" actions={actions} className="setting-trial">
      <Figures>
        <Figure name="Set torque" value={torque(setTorqueNm)}>
          {BAND_POSITIONS[bandPositionOf(advice, chosen)]}
        </Figure>
        <Figure name="Would have released" value={digitsOf(releases)}>
          of {digitsOf(basis.passes)} passes
          {releases > 0 && ` (${textOf(twoDigitShare(releases / basis.passes))})`}
          {possibleReleases > 0 && `, perhaps ${digitsOf(possibleReleases)} more`}
        </Figure>
        <Figure name="Margin to maximum" value={torque(chosen.marginToMaximumNm)}>
          {maxTorqueNm === null ? 'the joint’s Ty is unknown' : `Ty is ${textOf(torque(maxTorqueNm))}`}
        </Figure>
        <Figure name="Pump to" value={format.pressure(chosen.pressureMPa)}>
          {chosen.pressureMPa === null ? 'no chart ' : ''}for {textOf(format.torque(limiterTorqueNm))} at the limiter
        </Figure>
      </Figures>
      <SettingPlot driveId={driveId} advice={advice} curve={curve} chosen={chosen} />
      <div className="under-plot">
        <input
          className="setting-slider"
          type="range"
          aria-label="Set torque"
          aria-valuetext={`${textOf(torque(setTorqueNm))}, ${releases} would have released`}
          min={curve[0]!.setTorqueNm}
          max={curve.at(-1)!.setTorqueNm}
          step={stepNm}
          value={setTorqueNm}
          onChange={(event) => setDraggedNm(event.target.valueAsNumber)}
          onPointerUp={commitDrag}
          onKeyUp={commitDrag}
          onBlur={commitDrag}
        />
      </div>
    </Panel>
  );
}
