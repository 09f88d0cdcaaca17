format: 1
title: The LSM join cost against the MFCC distance
after: Bellegarda, LSM-Based Feature Extraction for Concatenative Speech Synthesis, section 6.1
instructions: |
  You will hear two versions of one short word. Some are not English words. Each version was put together from two
  recordings, which meet in the middle sound.

  Say in which version that meeting is clearly smoother. If neither is, say that you have no preference.
question: In which is the middle of the word smoother?

settings:
  backend: ola
  joins: {slide: 0, match: 0, glide: 0, fade: 0}  # the plain splice that the paper's eq. 9 scores
  cuts: mid
  pool: 300
  candidates: 100  # halves on each side of the join
  weights:
    spectrum: 3.8  # these decide which halves fit the word best
    pitch: 0.3
    energy: 0.21
    duration: 1.15
    context: 0.85
    position: 0.6
    doubt: 0.08
    pitch-join: 0  # among those, the measure alone chooses the join,
    energy-join: 0
    splice: 2  # and any other join is avoided
conditions:
  LSM: {join: lsm}
  MFCC: {join: mfcc}

items:  # named in SAMPA, as in the paper
  - {name: "[mAn]", text: mahn, phones: M AA1 N, join: 2}
  - {name: "[sun]", text: soon, phones: S UW1 N, join: 2}
  - {name: "[lOIn]", text: loin, phones: L OY1 N, join: 2}
  - {name: "[maUs]", text: mouse, phones: M AW1 S, join: 2}
  - {name: "[Anu]", text: ah-noo, phones: AA1 N UW2, join: 2}
  - {name: "[umA]", text: oo-mah, phones: UW1 M AA2, join: 2}
  - {name: "[Alu]", text: ah-loo, phones: AA1 L UW2, join: 2}
  - {name: "[Aru]", text: ah-roo, phones: AA1 R UW2, join: 2}
