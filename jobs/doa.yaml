# Directions of arrival: three sources at a line of 16 sensors, 10 snapshots in each frame.
# Paths are relative to this file. docs/job-file.md lists every key.
input: ../sample-data/doa
output: ../out/doa

model:
  type: doa
  sensors: 16
  spacing_wavelengths: 0.5
  # Steering vectors are exp(+j2π p sin θ / λ). The wrong sign mirrors every angle.
  phase_sign: 1

summary:
  group_by: [snr_db] # any columns of the input
