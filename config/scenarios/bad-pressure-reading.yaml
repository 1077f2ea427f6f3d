# Expect three sensor faults, no release and no alarm. The third comes as the strip leaves, when the torque collapses as in a release.
description: Three single pressure readings are wrong, while the limiter is sound.
duration: 1 min
rolling: { spread: 0 } # the strips run from 2 to 9.5 s, from 14 to 21.5 s, and so on
events:
  - { at: 6 s, type: bad-pressure-reading, reads: 0 MPa }
  - { at: 18 s, type: bad-pressure-reading, reads: 30 MPa }
  - { at: 33.5 s, type: bad-pressure-reading, reads: 0 MPa }
