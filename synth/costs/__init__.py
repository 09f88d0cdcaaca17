"""Target costs, join costs, weightings and cut methods."""

#: Kirkpatrick's features, each of which takes a distance, as in `plp:cosine`.
FAMILY = {
    "power": "synth.costs.family.magnitude:Power",
    "log-power": "synth.costs.family.magnitude:LogPower",
    "harmonic": "synth.costs.family.magnitude:Harmonic",
    "log-harmonic": "synth.costs.family.magnitude:LogHarmonic",
    "lpc-power": "synth.costs.family.magnitude:LpcPower",
    "log-lpc-power": "synth.costs.family.magnitude:LogLpcPower",
    "lpcc": "synth.costs.family.magnitude:LpcCepstra",
    "lpc-lsf": "synth.costs.family.magnitude:LpcLsf",
    "mel-lsf": "synth.costs.family.magnitude:MelLsf",
    "mfcc-dft": "synth.costs.family.magnitude:DftMfcc",
    "mfcc-lpc": "synth.costs.family.magnitude:LpcMfcc",
    "plp": "synth.costs.family.magnitude:PlpCepstra",
    "plp-power": "synth.costs.family.magnitude:PlpPower",
    "plp-lsf": "synth.costs.family.magnitude:PlpLsf",
    "group-delay": "synth.costs.family.phase:GroupDelay",
    "group-delay-dft": "synth.costs.family.phase:DftGroupDelay",
    "group-delay-lpc": "synth.costs.family.phase:LpcGroupDelay",
    "group-delay-modified": "synth.costs.family.phase:ModifiedGroupDelay",
    "wavelet": "synth.costs.family.phase:Daubechies",
    "morlet": "synth.costs.family.phase:Morlet",
    "dynamics": "synth.costs.family.dynamics:MfccDynamics",
    "lsf-dynamics": "synth.costs.family.dynamics:LsfDynamics",
}
#: Join costs that have no variants, and the feature that the name means when a distance follows it.
WITH_DISTANCE = {"mfcc": "mfcc-dft", "lsf": "lpc-lsf"}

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
        "join-pca": "synth.costs.join_pca:JoinPca",
        "grnn": "synth.costs.grnn:Grnn",
        **FAMILY,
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
