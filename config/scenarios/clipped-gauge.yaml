# Expect a sensor fault at each bite. The true peaks are higher than those shown, and so is the damage.
description: The gauge's range is too small, and cuts the crest off each bite.
duration: 1 min
events:
  - { at: 0 s, type: clipping, range: 270 kNm }
