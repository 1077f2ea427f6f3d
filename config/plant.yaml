# yaml-language-server: $schema=./plant.schema.json
#
# A hot strip line: a finishing stand with two spindles, an edger and two auxiliaries.
# The addresses, charts and settings are examples. Replace them with your own, then run
#   torquetwin check --config plant.yaml   to list every mistake, with its line
#   torquetwin probe --config plant.yaml   to read each signal once
#   torquetwin serve --config plant.yaml
#
# Every quantity has its unit. ${NAME} reads the environment. Paths start from this file's folder.
# docs/plant-file.md explains the rest.

server:
  # Only this machine can connect. For the control room use 0.0.0.0, and add accounts (docs/accounts.md).
  host: 127.0.0.1
  port: 8080

storage:
  dataDir: ./data
  # For long-term trends in Grafana:
  # influx: { url: 'http://127.0.0.1:8086', database: torquetwin }

sources:
  # Slow values are polled from the PLC. Nothing is ever written to it.
  plc:
    type: modbus-tcp
    host: 127.0.0.1
    port: 502
    unitId: 1
    pollEvery: 20 ms
  # Torque needs 200 samples a second or more, so the telemetry sends it in blocks.
  bus:
    type: mqtt
    url: mqtt://127.0.0.1:1883
    # username: torquetwin
    # password: ${MQTT_PASSWORD}

drives:
  # History is kept under the id, so do not change it later.
  - id: f1-top
    name: F1 top spindle
    line: Hot strip mill
    stand: F1
    limiter:
      model: SRA450
      setTorque: 480 kNm
      # From the chart that came with this unit. Each unit has its own.
      calibration:
        - { pressure: 40 MPa, torque: 240 kNm }
        - { pressure: 80 MPa, torque: 480 kNm }
    joint:
      model: S450
      # The angle follows from the roll gap: this roll's axis is 120 mm over its pinion's at a gap of 0,
      # and rises by the whole gap.
      length: 4200 mm
      rollGap: { offset: 120 mm, share: 1 }
      # With the length, the tube gives the critical speed for the alarm overspeed.
      tube: &tube { outerDiameter: 355 mm, innerDiameter: 285 mm }
      # This joint was not new when monitoring began.
      usedLife: { fatigue: 5 %, bearing: 20 % }
    # Spikes, dropouts and other faults of the gauge are found with no settings (docs/sensor-faults.md).
    # With the amplifier's range, a peak that is cut off is known for sure.
    conditioning: { gaugeRange: 1000 kNm }
    signals:
      torque: { source: bus, topic: mill/f1-top/torque, unit: kNm }
      # `address` counts from 0, as on the wire. `register` is the 3xxxx or 4xxxx spelling.
      pressure: { source: plc, table: holding, address: 0, type: float32, order: ABCD, unit: MPa }
      speed: &f1-speed { source: plc, register: 30011, type: int16, scale: 0.1, unit: rpm, invalid: [32767] }
      rollGap: { source: plc, register: 30012, type: int16, scale: 0.01, unit: mm }

  - id: f1-bottom
    name: F1 bottom spindle
    line: Hot strip mill
    stand: F1
    # A sealed unit with no pressure sensor. Its release torque comes from gauge readings in the maintenance
    # history, or else it is the set torque.
    limiter:
      model: SRA450
      setTorque: 480 kNm
      calibration:
        - { pressure: 82 MPa, torque: 480 kNm }
    joint:
      model: S450
      horizontalAngle: 0.5 deg
      verticalAngle: 1.8 deg
      length: 4200 mm
      tube: *tube
      # The maker gives no S-N curve. These are the assumed defaults (docs/life.md).
      fatigue: { slope: 5, kneeCycles: 1000000, miner: haibach, pulsatingRatio: 1.4, gate: 9 kNm }
    signals:
      torque: { source: bus, topic: mill/f1-bottom/torque, unit: kNm }
      speed: *f1-speed
    alarms:
      torque-near-release: { threshold: 90 % }

  - id: e1
    name: Edger
    line: Hot strip mill
    stand: E1
    limiter: { model: SRP228, setTorque: 10 tf m }
    joint:
      model: P280
      # The catalogue has no Ty for this size. Take it from the nameplate; this one is made up.
      maxTorque: 125 kNm
      angle: 6 deg
      speed: 60 rpm
    signals:
      torque: { source: bus, topic: mill/e1/torque, unit: tf m }

  - id: pinch-roll
    name: Pinch roll
    line: Hot strip mill
    # A joint of a maker that is not in the catalogue, by its figures.
    joint:
      maxTorque: 16 kNm
      fatigueLimit: 8 kNm
      bearingRating: 5.2 kNm
      maxAngle: 15 deg
      angle: 7 deg
      speed: 180 rpm
    signals:
      torque: { source: bus, topic: mill/pinch-roll/torque, unit: kNm }

  - id: table-roller-12
    name: Run-out table, roller 12
    line: Hot strip mill
    # Kyowa's own limits and life formula apply. With no limiter, that section is left out.
    joint: { model: FJ-70, angle: 8 deg, speed: 450 rpm }
    signals:
      torque: { source: bus, topic: mill/table/12/torque, unit: Nm }
