# Expect one sensor fault, no pass from it, and no life lost.
description: The stand stops, and a shunt is switched across the gauge for five seconds.
duration: 90 s
events:
  - { at: 20 s, type: shunt-check, adds: 700 kNm, for: 5 s, downtime: 20 s }
