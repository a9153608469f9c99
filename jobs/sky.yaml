# Azimuth and elevation: three sources above a panel of 4 × 4 antennas, 10 snapshots in each frame.
# Paths are relative to this file. docs/job-file.md lists every key.
input: ../sample-data/sky
output: ../out/sky

model:
  type: doa
  positions_m: [[0, 0], [0.06, 0], [0.12, 0], [0.18, 0],
                [0, 0.06], [0.06, 0.06], [0.12, 0.06], [0.18, 0.06],
                [0, 0.12], [0.06, 0.12], [0.12, 0.12], [0.18, 0.12],
                [0, 0.18], [0.06, 0.18], [0.12, 0.18], [0.18, 0.18]]
  frequency_hz: 2.4e9
  phase_sign: 1
  elevation_range_deg: [0, 90] # turns elevation on; a flat array sees one side

summary:
  group_by: [snr_db] # any columns of the input
