# Expect every pass, and no alarm.
description: A broken cable shield lets mains hum into the torque signal.
duration: 2 min
events:
  - { at: 23 s, type: hum, amplitude: 20 kNm, frequency: 50 Hz }
