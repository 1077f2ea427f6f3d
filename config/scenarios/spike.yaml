# Expect two sensor faults, and no life lost. The torque alarms go out at once, and then say that it was a spike.
description: The telemetry corrupts one torque sample in a pass, and another between passes.
duration: 1 min
events:
  - { at: 17 s, type: spike, reads: 900 kNm }
  - { at: 36 s, type: spike, reads: -300 kNm }
