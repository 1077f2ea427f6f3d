export const common = {
  /** Words that are passed on as they are: another program's, or English that was stored without a code. */
  text: '{text}',
  'twin.internal-fault': "An internal fault ({fault}) has left some data unjudged. Report it with the daemon's log.",
} as const;
