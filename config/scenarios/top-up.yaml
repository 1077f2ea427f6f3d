# Expect pressure-low for a few seconds, and no release.
description: At rest, a pump is coupled to a sound limiter. Its empty hose first takes the pressure down.
duration: 90 s
events:
  - { at: 20 s, type: top-up, downtime: 30 s }
