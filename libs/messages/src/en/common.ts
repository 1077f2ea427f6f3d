export const common = {
  /** Words that are passed on as they are: another program's, or English that was stored without a code. */
  text: '{text}',
} as const;
