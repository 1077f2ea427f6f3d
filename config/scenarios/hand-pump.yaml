# Expect one release. The limiter is not engaged until the pumping has nearly ended.
description: After a cobble, a fitter pumps the limiter up by hand, stroke by stroke.
duration: 2 min
events:
  - { at: 18 s, type: cobble, torque: 700 kNm, downtime: 1 min, pump: hand }
