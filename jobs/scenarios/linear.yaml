# Makes sample-data/linear, with its dictionary.npy. docs/simulation.md lists every key.
output: ../../sample-data/linear
seed: 1
frames: 30 # for each combination of the listed values

scene:
  type: linear
  rows: 60
  columns: 120
  block_size: 5
  active_blocks: 3
  snr_db: [10, 20, 30] # a list sweeps the key, and becomes a column
