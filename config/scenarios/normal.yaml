# Every key of a scenario, with the finishing stand's own figures. Only duration is required.
# docs/simulator.md lists the events.
description: A finishing stand rolls strip after strip. No alarm should come.
seed: 1
duration: 2 min # of a recording; over Modbus and MQTT the stand rolls on until it is stopped
recordEvery: 1 ms
stand: finishing # or roughing

drive:
  motorInertia: 3500 kg m2 # on the motor's shaft
  motorMaxTorque: 110 kNm
  gearRatio: 5.5
  setTorque: 480 kNm
  setPressure: 80 MPa
  stiffness: 13700 kNm/rad
  damping: 4 % # of critical
  backlash: 0.2 deg # from flank to flank
  rollInertia: 1800 kg m2
  torqueNoise: 0.7 kNm # the gauge's standard deviation
  # Shares of the rolling torque. Between passes the gauge reads 6 % forwards, and 0 backwards.
  friction: 3 %
  zeroError: 3 %
  ripple: 0.4 % # its standard deviation

rolling:
  torque: 215 kNm
  speed: 45 rpm
  rise: 40 ms # of the load at the bite; the shorter, the harder the line rings
  fall: 60 ms # of the load at the tail
  length: 7.5 s
  schedule: [] # in place of torque and length: passes such as { torque: 400 kNm, length: 0.3 s }, in turn
  pause: 4.5 s
  spread: 8 % # of torque, length and pause, either way
  reversing: false
  opensBacklash: false
  products: [S235JR, S355MC] # five passes of each, in turn

events: []
