output: frames
seed: 7
frames: 6
scene: {type: channel, frequencies_hz: {start: 0, step: 1e6, count: 16}, antennas: 2, clusters: 2, snr_db: [20, 30]}
