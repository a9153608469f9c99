# Who was where: a simulated recording of six microphones on a table. One talker is at 40°, and a second joins at -110°.
# Paths are relative to this file. docs/recordings.md lists every key.
input: ../sample-data/talkers # a WAV file, or a folder or glob of them
output: ../out/talkers

recording:
  frame_s: 1.0 # one estimate for each second

tracks: {} # follow each talker from second to second

model:
  type: doa
  positions_m: [[0.0433, 0.025], [0, 0.05], [-0.0433, 0.025], [-0.0433, -0.025], [0, -0.05], [0.0433, -0.025]]
  elevation_range_deg: [0, 90]
