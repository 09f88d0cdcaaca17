"""Target costs, join costs, weightings and cut methods."""

PLUGINS = {
    "target": {
        "hybrid": "synth.costs.hybrid:Hybrid",
        "linguistic": "synth.costs.linguistic:Linguistic",
    },
    "join": {
        "mfcc": "synth.costs.continuity:Mfcc",
        "lsm": "synth.costs.lsm:Lsm",
        "lsf": "synth.costs.mahalanobis:Lsf",
        "mca": "synth.costs.mahalanobis:Mca",
        "kalman": "synth.costs.kalman:Kalman",
    },
    "weighting": {
        "fixed": "synth.costs.weighting:Fixed",
        "eigen": "synth.costs.weighting:Eigen",
    },
    "cuts": {
        "mid": "synth.costs.base:CutMethod",
        "lsm": "synth.costs.lsm:TrainedCuts",
        "pca": "synth.costs.pca_cuts:PairCuts",
    },
}
