# OFDM channel estimation: paths from 32 pilots at two antennas.
# Paths are relative to this file. docs/job-file.md lists every key.
input: ../sample-data/channel
output: ../out/channel

model:
  type: channel
  frequencies_hz: {start: 0, step: 625e3, count: 32} # the pilots, in the order of the rows
  output_frequencies_hz: {start: 0, step: 312.5e3, count: 63} # where the channel is wanted
  delay_range_s: [-100e-9, 900e-9] # where paths may be

summary:
  group_by: [snr_db] # any columns of the input
