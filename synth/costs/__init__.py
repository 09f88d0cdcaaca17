"""Target costs, join costs, weightings and cut methods."""

PLUGINS = {
    "target": {
        "hybrid": "synth.costs.hybrid:Hybrid",
        "linguistic": "synth.costs.linguistic:Linguistic",
    },
    "join": {
        "mfcc": "synth.costs.continuity:Mfcc",
    },
    "weighting": {
        "fixed": "synth.costs.weighting:Fixed",
    },
    "cuts": {
        "mid": "synth.costs.base:CutMethod",
    },
}
