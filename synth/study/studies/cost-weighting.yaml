format: 1
title: Eigenvector weights against fixed weights
after: Bellegarda, A Novel Approach to Cost Weighting in Unit Selection TTS, section 4
question: Which sounds more natural?

settings:
  config: cost-weighting  # the paper's four streams, and its fixed weights
  backend: psola:smooth  # guiding would hide some of the difference between the units
conditions:
  fixed: {weighting: fixed}
  eigenvector: {weighting: eigen}
figures: [weights]

items:  # the bundled voice, like the paper's, recorded "Bottom lines are much shorter."
  - Bottom lines are much longer.
