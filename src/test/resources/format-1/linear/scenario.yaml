output: frames
seed: 7
frames: 6
scene: {type: linear, rows: 16, columns: 24, block_size: 2, active_blocks: 2, snr_db: [20, 30]}
