# Expect two sensor faults. The long one raises signal-implausible.
description: The torque gauge repeats its last value for a moment, and later for 15 s.
duration: 80 s
events:
  - { at: 17 s, type: sensor-failure, sensor: torque, reads: frozen, for: 400 ms }
  - { at: 41 s, type: sensor-failure, sensor: torque, reads: frozen, for: 15 s }
