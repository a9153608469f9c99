# Makes sample-data/sky. docs/simulation.md lists every key.
output: ../../sample-data/sky
seed: 1
frames: 20 # for each combination of the listed values

scene:
  type: doa
  positions_m: [[0, 0], [0.06, 0], [0.12, 0], [0.18, 0],
                [0, 0.06], [0.06, 0.06], [0.12, 0.06], [0.18, 0.06],
                [0, 0.12], [0.06, 0.12], [0.12, 0.12], [0.18, 0.12],
                [0, 0.18], [0.06, 0.18], [0.12, 0.18], [0.18, 0.18]]
  frequency_hz: 2.4e9
  phase_sign: 1
  angles_deg: [-100, 30, 175]
  elevations_deg: [60, 25, 40]
  jitter_deg: 10
  snapshots: 10
  snr_db: [20, 30] # a list sweeps the key, and becomes a column
