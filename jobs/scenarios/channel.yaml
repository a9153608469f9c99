# Makes sample-data/channel. docs/simulation.md lists every key.
output: ../../sample-data/channel
seed: 1
frames: 20 # for each combination of the listed values

scene:
  type: channel
  frequencies_hz: {start: 0, step: 625e3, count: 32} # the pilots
  output_frequencies_hz: {start: 0, step: 312.5e3, count: 63} # where true_h is given
  antennas: 2
  clusters: 3
  paths: 2 # in each cluster
  delay_range_s: [0, 600e-9]
  cluster_spread_s: 60e-9
  snr_db: [10, 20, 30] # a list sweeps the key, and becomes a column
