import { InputError } from '@torquetwin/contracts/input-error.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { figureText } from '@torquetwin/mechanics/figure-text.js';
import { compositeAngleDeg } from '@torquetwin/mechanics/kinematics.js';
import { DEFAULT_SAFETY_FACTOR, type Duty } from '@torquetwin/mechanics/selection-rules.js';
import { motorTorqueNm } from '@torquetwin/mechanics/shaft-loads.js';
import { english, listOf, msg } from '@torquetwin/messages/message.js';
import type { Refusal } from '@torquetwin/plant/reading/values.js';
import type { z } from 'zod';
import type { SizeOption, SizeOptions } from './size-options.js';
import { sizeValuesSchema, type SizeValues } from './size-values.js';

/** Every option that is wrong. */
export class OptionsError extends InputError {
  constructor(readonly errors: { field: string; error: Message }[]) {
    super(errors.map((each) => english(msg('problem.field', each))).join('\n'));
  }
}

/** The options of one request, and what is wrong with them. */
export class SizeRequest {
  readonly values: SizeValues;
  private readonly errors: OptionsError['errors'] = [];

  /** `name` spells an option as the user does: as a flag, or as a query parameter. */
  constructor(
    options: SizeOptions,
    readonly name: (option: string) => string,
  ) {
    const { data = {}, error } = sizeValuesSchema.safeParse(options);
    this.values = data;
    for (const issue of error?.issues ?? []) this.refuse(issue.path[0] as SizeOption, wordingOf(issue));
    this.throwIfRefused();
  }

  has(option: SizeOption): boolean {
    return this.values[option] !== undefined;
  }

  refuse(option: SizeOption, error: Message): void {
    this.errors.push({ field: this.name(option), error });
  }

  /** Refuses each of `options` that is given without every one of `others`. */
  needs(options: SizeOption[], ...others: SizeOption[]): void {
    const missing = others.filter((other) => !this.has(other));
    const option = options.find((each) => this.has(each));
    if (option && missing.length > 0)
      this.refuse(option, msg('field.size-needs', { options: listOf('list.and', missing.map(this.name)) }));
  }

  excludes(option: SizeOption, ...others: SizeOption[]): void {
    const other = others.find((each) => this.has(each));
    if (this.has(option) && other) this.refuse(option, msg('field.size-excludes', { option: this.name(other) }));
  }

  throwIfRefused(): void {
    if (this.errors.length > 0) throw new OptionsError(this.errors);
  }
}

/** The values are read as in the plant file, whose errors have no codes. */
function wordingOf(issue: z.core.$ZodIssue): Message {
  const refusal = issue.code === 'custom' ? (issue.params as Refusal | undefined) : undefined;
  return msg('text', { text: `${issue.message}. ${refusal?.cure ?? 'Give it once'}.` });
}

/** A duty, with what the rules leave aside. `angleDeg` is the input joint's largest. */
export interface StatedDuty extends Duty {
  peakNm: number;
  angleDeg: number;
  notes: string[];
}

/** Its faults go to the request, and it is of no use if there are any. */
export function readDuty(request: SizeRequest): StatedDuty {
  const { values, name } = request;
  request.excludes('torque', 'power', 'case');
  request.excludes('power', 'case');
  request.excludes('angle', 'horizontalAngle', 'verticalAngle');
  request.excludes('peakTorque', 'peakLoadFactor');
  request.excludes('speed', 'motorSpeed');
  request.needs(['loadFactor', 'peakLoadFactor', 'spindles'], 'power');
  request.needs(['ratio'], 'motorSpeed');

  const { motorSpeed, ratio = 1, horizontalAngle, verticalAngle, power, spindles = 1 } = values;
  const speedRpm = motorSpeed === undefined ? values.speed : motorSpeed * ratio;
  const hasComponents = horizontalAngle !== undefined || verticalAngle !== undefined;
  const angleDeg = hasComponents ? compositeAngleDeg(horizontalAngle ?? 0, verticalAngle ?? 0) : values.angle;
  const fromMotor = (loadFactor: number | undefined): number | undefined =>
    power && speedRpm && loadFactor ? motorTorqueNm(power, speedRpm, loadFactor) / spindles : undefined;
  const cases = values.case ?? [
    { share: 1, torqueNm: values.torque ?? fromMotor(values.loadFactor ?? 1) ?? NaN, speedRpm, angleDeg },
  ];
  const stated = cases.map((each) => ({
    ...each,
    speedRpm: each.speedRpm ?? speedRpm ?? NaN,
    angleDeg: each.angleDeg ?? angleDeg ?? NaN,
  }));

  if (!request.has('torque') && !request.has('power') && !request.has('case')) {
    request.refuse('torque', msg('field.size-no-load', { powerOption: name('power'), caseOption: name('case') }));
  }
  if (stated.some((each) => Number.isNaN(each.speedRpm))) {
    request.refuse(
      'speed',
      msg('field.size-no-speed', { motorSpeedOption: name('motorSpeed'), ratioOption: name('ratio') }),
    );
  }
  if (stated.some((each) => Number.isNaN(each.angleDeg))) {
    request.refuse('angle', msg('field.size-no-angle'));
  }
  const total = stated.reduce((sum, { share }) => sum + share, 0);
  // Three thirds may be written as 33 % each.
  if (Math.abs(total - 1) > 0.0101) {
    request.refuse('case', msg('field.size-shares', { percent: total * 100 }));
  }
  const normalNm = Math.max(...stated.map(({ torqueNm }) => torqueNm));
  const peakNm = values.peakTorque ?? fromMotor(values.peakLoadFactor);
  if (peakNm !== undefined && peakNm < normalNm) {
    request.refuse(
      request.has('peakTorque') ? 'peakTorque' : 'peakLoadFactor',
      msg('field.size-peak', { peakNm, normalNm }),
    );
  }

  // The joint with the larger angle is the one that the rules bind.
  const cycle = stated.map((each) => ({
    ...each,
    share: each.share / total,
    angleDeg: Math.max(each.angleDeg, values.outputAngle ?? 0),
  }));
  const notes = [
    peakNm === undefined &&
      'No peak was given, so the normal torque stands for it. A bite or a start may be far higher.',
    ratio > 1 &&
      `A ratio of ${ratio} turns the joint faster than the motor. For a reducer give ${figureText(1 / ratio, '')}.`,
    (values.safetyFactor ?? Infinity) < DEFAULT_SAFETY_FACTOR && "The safety factor is under NAJICO's 1.5 to 2.5.",
  ];
  return {
    peakNm: peakNm ?? normalNm,
    angleDeg: Math.max(...stated.map((each) => each.angleDeg)),
    points: cycle,
    cycle,
    wantedLifeHours: values.life ?? null,
    safetyFactor: values.safetyFactor ?? DEFAULT_SAFETY_FACTOR,
    notes: notes.filter((note) => note !== false),
  };
}
