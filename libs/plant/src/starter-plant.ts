export const SCHEMA_FILE = 'plant.schema.json';

/** What `init` writes. It is valid as it stands, and also with any one commented setting switched on. */
export const STARTER_PLANT = `# yaml-language-server: $schema=./${SCHEMA_FILE}
# A torquetwin plant file. Every figure and address below is an example: put in your own. Then run
#   torquetwin check --config FILE    to list every error, with its line
#   torquetwin probe --config FILE    to read each signal once
#   torquetwin serve --config FILE    to watch the drives
# Every quantity carries its unit. \${NAME} reads the environment. Paths are relative to this file.

server:
  host: 127.0.0.1 # only this machine; 0.0.0.0 serves the network, and then asks everyone to sign in
  port: 8080

storage:
  dataDir: ./data

# The PLCs and brokers to read from, each under a name of your choice. Nothing is ever written to a PLC.
sources:
  plc:
    type: modbus-tcp # or modbus-rtu-over-tcp; or modbus-rtu, with path, baudRate and parity in place of host and port
    host: 127.0.0.1
    port: 502
    unitId: 1
    pollEvery: 50 ms
    # heartbeat: { register: 40100, timeout: 3 s } # changes while the PLC runs, so that a stopped PLC shows
  bus:
    type: mqtt
    url: mqtt://127.0.0.1:1883
    # username: torquetwin # with password: \${MQTT_PASSWORD}

drives:
  - id: f1-top # the history is kept under this name, so choose it for good
    name: F1 top spindle

    # Leave this out, and the pressure signal with it, if the drive has no torque limiter.
    limiter:
      model: SRA450 # torquetwin catalog lists the models
      setTorque: 480 kNm
      calibration: # from the chart that comes with each unit
        - { pressure: 40 MPa, torque: 240 kNm }
        - { pressure: 80 MPa, torque: 480 kNm }

    joint:
      model: S450 # or give maxTorque, fatigueLimit and bearingRating
      angle: 2.5 deg
      speed: 40 rpm # used when there is no speed signal

    # Only torque is required.
    signals:
      # Fatigue needs torque at 200 Hz or more: MQTT blocks as here, or on Modbus a ring buffer, such as
      #   { source: plc, register: 41001, type: int16, scale: 0.1, unit: kNm, ring: { size: 1024, rate: 1 kHz } }
      torque:
        source: bus
        topic: mill/f1-top/torque
        unit: kNm
      pressure:
        source: plc
        register: 40001 # counts from 1; the same as table: holding with address: 0
        type: float32
        order: ABCD # or CDAB, BADC, DCBA; probe shows which one fits
        unit: MPa
      speed:
        source: plc
        register: 30011
        type: int16
        scale: 0.1 # or, for an analog input, rawRange: [0, 27648] with range: [0, 200]
        unit: rpm
        invalid: [32767] # raw codes that mean "no value"
      # releaseContact: { source: plc, register: 40010, bit: 3 }
      # product: { source: plc, register: 40021, type: ascii, characters: 16 }
`;
