# Expect torque-near-release, and no release.
description: A cold slab brings a roughing stand near its release torque.
duration: 1 min
stand: roughing
events:
  - { at: 15 s, type: cold-slab, torque: 380 kNm, rise: 52 ms }
