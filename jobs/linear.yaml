# Block-sparse recovery, y = Φx + v, with one dictionary for all frames.
# Paths are relative to this file. docs/job-file.md lists every key.
input: ../sample-data/linear
output: ../out/linear

model:
  type: linear
  dictionary: ../sample-data/linear/dictionary.npy # 60 × 120
  block_size: 5 # weights that are zero or not together

summary:
  group_by: [snr_db] # any columns of the input
