# Expect one release, with the cause overload. The bad reading, held for a second as a strip leaves, is none.
description: The pressure sensor updates once a second. It misreads once, and later shows a release late.
duration: 100 s
rolling: { spread: 0 } # the strips run from 2 to 9.5 s, from 14 to 21.5 s, and so on
events:
  - { at: 0.6 s, type: slow-pressure, updateEvery: 1 s, lag: 50 ms }
  - { at: 21 s, type: bad-pressure-reading, reads: 0 MPa }
  - { at: 41.6 s, type: cobble, torque: 700 kNm, downtime: 30 s }
