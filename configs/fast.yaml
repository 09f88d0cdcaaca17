# A narrower search, and no equaliser, for more speed
format: 1

pool: 32
candidates: 12
beam: 12
guide: {spectrum: 0, level: 0, contrast: 0, tilt_contrast: 0, meeting: 0}
