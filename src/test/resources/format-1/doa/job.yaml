input: frames
output: results
model: {type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1}
max_rejected: 1
