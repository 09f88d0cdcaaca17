format: 1
title: Cuts chosen for each pair by PCA against the usual cuts
after: Gamboa-Rosales and others, Concatenation Point Optimization by Principal Component Analysis
instructions: |
  You will hear two versions of one word. Each was put together from two recordings, which meet inside the vowel.

  Say in which version the vowel is smoother. If neither is, say that you have no preference.
question: In which is the vowel smoother?

settings:
  join: pca  # under each way of cutting, the paper's score chooses the pair that is best for that way
  backend: ola
  joins: {slide: 0, match: 0, glide: 0, fade: 0}  # the paper's aim is to need no smoothing
  pool: 300
  candidates: 100  # halves on each side of the join
  weights: {pitch-join: 0, energy-join: 0, splice: 2}  # the score alone chooses the join; others are avoided
conditions:
  chosen: {cuts: pca}
  usual: {cuts: mid}
figures: [spectrograms]

items:
  - {text: same, join: 2}
  - {text: hope, join: 2}
  - {text: kite, join: 2}
  - {text: house, phones: HH AW1 S, join: 2}
  - {text: join, join: 2}
