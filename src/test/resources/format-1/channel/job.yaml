input: frames
output: results
model: {type: channel, frequencies_hz: {start: 0, step: 1e6, count: 16}}
summary: {group_by: [snr_db]}
