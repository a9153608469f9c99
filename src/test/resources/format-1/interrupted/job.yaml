input: frames
output: results
model: {type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1}
summary: {group_by: [snr_db]}
step_frames: 4
