export const storage = {
  'storage.samples-not-stored': `The disk fell behind, so the waveform of {samples, plural, one {# sample} other {# samples}}
    was not stored{withoutTrend, plural, =0 {} other {, nor the trend of # of them}}. Their alarms, passes and damage were
    counted.`,
} as const;
