"""From chosen units to samples."""

PLUGINS = {
    "backend": {
        "ola": "synth.render.ola:Ola",
        "psola": "synth.render.psola:Psola",
        "relp": "synth.render.relp:Relp",
    },
    "smoothing": {
        "linear": "synth.render.smoothing:Linear",
        "kalman": "synth.render.smoothing:Kalman",
    },
}
