output: frames
seed: 7
frames: 6
scene: {type: doa, sensors: 8, spacing_wavelengths: 0.5, phase_sign: 1, angles_deg: [-20, 30], snapshots: 4, snr_db: [20, 30]}
