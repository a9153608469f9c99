input: frames
output: results
model: {type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1}
step_frames: 6
