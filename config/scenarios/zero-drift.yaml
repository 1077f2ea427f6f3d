# Expect a sensor fault and a low alarm. Every pass is still found, and so is the release.
description: The gauge's zero creeps by 50 kNm. Then a cobble releases the limiter.
duration: 4 min
events:
  - { at: 30 s, type: zero-drift, by: 50 kNm, over: 2 min }
  - { at: 185 s, type: cobble, torque: 700 kNm, downtime: 30 s }
