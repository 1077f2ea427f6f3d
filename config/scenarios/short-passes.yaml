# Expect every pass, and no alarm. The stock grows longer with each pass, so the shortest are the heaviest.
description: A stiff reversing stand rolls a short block, in heavy passes of 0.08 to 0.6 s.
duration: 1 min
stand: roughing
drive: { stiffness: 90000 kNm/rad, rollInertia: 1200 kg m2, backlash: 0.05 deg } # it rings at 44 Hz
rolling:
  rise: 18 ms
  fall: 20 ms
  spread: 0
  schedule:
    - { torque: 400 kNm, length: 0.08 s }
    - { torque: 390 kNm, length: 0.12 s }
    - { torque: 370 kNm, length: 0.2 s }
    - { torque: 340 kNm, length: 0.3 s }
    - { torque: 310 kNm, length: 0.45 s }
    - { torque: 280 kNm, length: 0.6 s }
