# Expect every pass, and no alarm.
description: A gauge that is glued on askew reads the spindle's bending too, once a turn.
duration: 2 min
events:
  - { at: 0 s, type: crosstalk, amplitude: 25 kNm }
