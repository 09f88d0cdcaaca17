"""From chosen units to samples."""

PLUGINS = {
    "backend": {
        "ola": "synth.render.ola:Ola",
    },
    "smoothing": {},
}
