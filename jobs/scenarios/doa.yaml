# Makes sample-data/doa. docs/simulation.md lists every key.
output: ../../sample-data/doa
seed: 1
frames: 20 # for each combination of the listed values

scene:
  type: doa
  sensors: 16
  spacing_wavelengths: 0.5
  phase_sign: 1
  angles_deg: [-20, 5, 40]
  jitter_deg: 3 # so that the sources lie off any grid
  snapshots: 10
  snr_db: [10, 15, 20, 30] # a list sweeps the key, and becomes a column
