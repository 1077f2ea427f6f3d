import { flagOf } from '@torquetwin/catalog/sizing/size-options.js';
import type { Check, JointFit, LimiterFit, SeriesFit, Sizing } from '@torquetwin/contracts/sizing.js';
import { figureText } from '@torquetwin/mechanics/figure-text.js';
import { textTable } from './text-table.js';

/** What `size` prints for a person. */
export function describeSizing({ duty, joint, series, kinematics, loads, notes }: Sizing): string {
  const stated = [
    `normal torque ${figureText(duty.normalNm, 'Nm')}`,
    `peak ${figureText(duty.peakNm, 'Nm')}`,
    figureText(duty.speedRpm, 'rpm'),
    figureText(duty.angleDeg, 'deg'),
    ...(duty.wantedLifeHours === null ? [] : [`life ${figureText(duty.wantedLifeHours, 'h')}`]),
  ];
  const shown = series.filter(({ model }) => model !== null || series.length === 1);
  const detailed = joint ? [joint] : shown.map((fit) => ({ ...fit, model: fit.checked }));
  const paragraphs = [
    [`Duty of one joint: ${stated.join(', ')}`, ...notes.map((note) => `  ${note}`)],
    joint ? [] : textTable([['maker', 'series', 'smallest size', 'verdict'], ...series.map(overviewRow)]),
    ...detailed.map(describeFit),
    textTable([...kinematicsRows(kinematics), ...loadRows(loads)]),
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function verdictText({ verdict, checks }: JointFit | LimiterFit): string {
  const rules = checks
    .filter((check) => check.verdict === verdict)
    .map(({ rule }) => rule)
    .join(', ');
  return { pass: 'passes', fail: `fails ${rules}`, unknown: `fails nothing; unknown: ${rules}` }[verdict];
}

function overviewRow(fit: SeriesFit): string[] {
  const { maker, type, model, checked, verdict, undecided, checks } = fit;
  if (verdict === 'fail') return [maker ?? '', type, 'none', `${checked} ${verdictText(fit)}`];
  if (model === null) {
    const chart = checks.find(({ rule }) => rule === 'chart-torque');
    const cure = chart
      ? `look up ${figureText(chart.value, chart.unit)} on the maker's 10 degree chart`
      : 'its torque ratings are unknown';
    return [maker ?? '', type, 'unknown', cure];
  }
  const smaller = undecided.length > 0 ? `; too little is known of ${undecided.join(', ')}` : '';
  return [maker ?? '', type, model, verdictText(fit) + smaller];
}

function checkRow({ title, verdict, value, relation, limit, unit, margin, lacks, reason }: Check): string[] {
  const cure = lacks === null ? '' : `: give ${flagOf(lacks)}`;
  const remark = margin === null ? `${reason ?? ''}${cure}` : `margin ${(margin * 100).toFixed(1)} %`;
  return [
    verdict === 'fail' ? 'FAIL' : verdict,
    title,
    figureText(value, unit),
    relation,
    figureText(limit, unit),
    remark,
  ];
}

function describeLimiter(limiter: LimiterFit): string[] {
  const { model, setFromNm, setToNm, fitsJoint, verdict, checks } = limiter;
  const bounds = [
    setFromNm !== null && `from ${figureText(setFromNm, 'Nm')}`,
    setToNm !== null && `up to ${figureText(setToNm, 'Nm')}`,
  ].filter((bound) => bound !== false);
  const range = verdict === 'fail' || bounds.length === 0 ? '' : `, to be set ${bounds.join(' ')}`;
  return [
    `  Limiter ${model ?? ''}${fitsJoint ? ` (made for the ${fitsJoint})` : ''}${range}: ${verdictText(limiter)}`,
    ...(verdict === 'fail' ? textTable(checks.map(checkRow), '    ') : []),
  ];
}

function describeFit(fit: JointFit): string[] {
  const { maker, model, checks, bearingLifeHours, limiters, notes } = fit;
  const showsLife = bearingLifeHours !== null && !checks.some(({ rule }) => rule === 'bearing-life');
  return [
    `${model === null ? 'The joint' : `${maker ?? ''} ${model}`} ${verdictText(fit)}`,
    ...textTable(checks.map(checkRow), '  '),
    ...(showsLife ? [`  Bearing life: ${figureText(bearingLifeHours, 'h')}`] : []),
    ...(limiters.length > 0 || fit.verdict === 'fail'
      ? limiters.flatMap(describeLimiter)
      : ['  No SAFETY FIT limiter is known to suit.']),
    ...notes.map((note) => `  ${note}`),
  ];
}

function kinematicsRows({ oneJoint, twoJoints }: Sizing['kinematics']): string[][] {
  const describe = ({ minSpeedRatio, maxSpeedRatio, leadDeg }: typeof oneJoint): string =>
    leadDeg === 0
      ? 'even speed'
      : `speed ratio ${minSpeedRatio.toFixed(5)} to ${maxSpeedRatio.toFixed(5)}, lead up to ${figureText(leadDeg, 'deg')}`;
  return [
    ['After one joint', describe(oneJoint)],
    ['After both joints', describe(twoJoints)],
  ];
}

function loadRows(loads: Sizing['loads']): string[][] {
  const figures = [
    ['Critical speed', loads.criticalSpeedRpm, 'rpm'],
    ['Installed length', loads.installedLengthMm, 'mm'],
    ['Longest length', loads.longestLengthMm, 'mm'],
    ['Spline thrust at the peak', loads.splineThrustN, 'N'],
  ] as const;
  const bearings = [
    ['Input bearings at the peak', loads.inputBearings],
    ['Output bearings at the peak', loads.outputBearings],
  ] as const;
  const force = (forceN: number): string => figureText(forceN, 'N');
  return [
    ...figures.flatMap(([label, value, unit]) => (value === null ? [] : [[label, figureText(value, unit)]])),
    ...bearings.flatMap(([label, each]) =>
      each
        ? [
            [
              label,
              `at 0 deg ${force(each.nearAt0N)} near and ${force(each.farAt0N)} far; at 90 deg ${force(each.eachAt90N)} each`,
            ],
          ]
        : [],
    ),
  ];
}
