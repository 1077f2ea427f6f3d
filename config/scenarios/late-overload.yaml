# Expect signal-lost, and then torque-above-maximum, marked late. A recording has the overload at its own time.
description: A gateway stores 20 s of torque with an overload in it, and sends that behind newer data.
duration: 1 min
events:
  - { at: 0 s, type: seizure } # so that the limiter lets the blow through
  - { at: 11 s, type: gateway-backlog, for: 20 s, delay: 5 s }
  - { at: 12 s, type: cold-slab, torque: 450 kNm, rise: 25 ms }
