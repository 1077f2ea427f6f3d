# Expect signal-lost, pressure-low, and a release that is only suspected until the torque comes. A recording has it all in order.
description: The limiter releases while a gateway stores the torque, which comes later behind newer data.
duration: 90 s
events:
  - { at: 11 s, type: gateway-backlog, for: 20 s, delay: 5 s }
  - { at: 18 s, type: cobble, torque: 700 kNm, downtime: 30 s }
