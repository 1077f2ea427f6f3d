# Expect two sensor faults, no pass cut in two, and no life lost. The second raises torque alarms, and explains them.
description: The telemetry drops out in two passes, first to zero and then to the end of its range.
duration: 1 min
events:
  - { at: 17 s, type: dropout, reads: 0 kNm, for: 150 ms }
  - { at: 41 s, type: dropout, reads: -800 kNm, for: 40 ms }
