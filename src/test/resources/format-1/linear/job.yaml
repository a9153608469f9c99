input: frames
output: results
model: {type: linear, dictionary: frames/dictionary.npy, block_size: 2}
summary: {group_by: [snr_db]}
