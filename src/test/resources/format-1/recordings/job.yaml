input: frames
output: results
model:
  type: doa
  positions_m: [[0.0433, 0.025], [0, 0.05], [-0.0433, 0.025], [-0.0433, -0.025], [0, -0.05], [0.0433, -0.025]]
recording: {band_hz: [500, 2500], frame_s: 0.2}
