# The settings that every other config, flag and keyword argument starts from.
format: 1

target: hybrid      # the target cost
join: learned       # a join cost, a list of them, or none
weighting: fixed    # how the streams of cost are weighed at each step
units: halfphone    # diphone allows joins only in mid-phone
cuts: mid           # where units are cut
backend: auto       # psola, or relp if there is smoothing
smoothing: none     # of line spectral frequencies at joins

rate: 1.0           # a factor, 0.5 to 6
pitch: 0            # semitones, -12 to 12
volume: 1.0         # a factor, 0 to 10
lexicon: null       # a file of your own pronunciations
engine: auto        # numba, or numpy for its twin, which gives the same samples, starts sooner and runs slower

pool: 128           # units that the index offers at each step
candidates: 28      # the best of those by target cost, which are tried at each join
beam: 28            # paths kept alive; the best quarter, or 8, may join, and the others only run on
exclude: []         # unit ids or recording names that must not be used

# Each stream is first divided by its typical value in the voice. Only the ratios matter; 0 turns a stream off.
weights:
  spectrum: 4.8     # target streams: the distance from what the model predicts,
  pitch: 0.6
  energy: 0.21
  duration: 1.4
  context: 1.1      # the neighbouring phones,
  position: 0.6     # stress and the place in word and phrase,
  doubt: 0.08       # and how far the unit may be mislabelled
  join: 1.1         # join streams: each cost named under `join`, unless it has a line of its own,
  pitch-join: 0.9   # the step in pitch,
  energy-join: 0.25 # the step in energy,
  splice: 0.03      # and the bare fact of a join

# What a mismatch in each label costs, for the first half of a phone and for the second.
labels:
  form: [0.9, 1.8]          # the stream `context`: the phone's own form, such as aspirated or flapped,
  left: [1.0, 0.6]          # and its neighbours
  right: [0.6, 1.0]
  second_left: [0.25, 0.0]
  second_right: [0.0, 0.25]
  stress: [1.0, 1.0]        # the stream `position`
  in_syllable: [0.7, 0.7]
  in_word: [0.45, 0.45]
  function: [0.3, 0.3]      # a function word or not
  from_start: [0.3, 0.2]    # syllables since the phrase began,
  to_end: [0.8, 1.0]        # and until it ends
  ending: [0.5, 0.5]        # how the phrase ends
  edge_decay: 0.4           # each syllable further from a phrase's edge matters this much less
  secondary_stress: 0.7     # between no stress, 0, and main stress, 1
  open_ending: 0.3          # a comma, between a full stop, 0, and a yes/no question, 1
  trusted_score: 0.5        # the stream `doubt` is a phone's alignment score above this

# The factor on the cost of a join, by where it falls. Inside a pause it is 0.
exposure:
  stop: 0.55                # in the middle of a phone; affricates count as stops
  fricative: 0.65
  nasal: 1.0
  approximant: 1.5
  vowel: 1.5
  voiceless: 0.8            # a further factor on those
  between_consonants: 1.75  # between two phones; approximants count as vowels
  into_vowel: 1.7
  out_of_vowel: 1.95
  between_vowels: 3.3
  movement: 1.0             # in mid-phone, a further factor: how fast the predicted spectrum moves, to this power

# The repairs that a back end makes at each join. 0 turns one off.
joins:
  slide: 1                  # ms by which the right unit may slide, to fall in phase with the left
  match: 3                  # dB by which each side may be turned up or down, so that their levels meet
  fade: 20                  # ms of cross-fade
  glide: 55                 # ms on each side over which a step in pitch is spread

# How far psola:guide moves units towards the prediction. 0 leaves them, and 1 is all the way.
guide:
  length: 0.65
  length_bias: 0.05         # the model predicts a mean of logs, which is this much below the log of the mean
  most_stretch: 0.7         # a natural log: no phone becomes much more than twice or half as long
  spectrum: 0.45
  level: 0.45
  foreign: 0.7              # those two grow by this share for a unit that was recorded beside another phone
  contrast: 0.28            # a blend is duller than speech, so this share of the prediction's own shape is added,
  tilt_contrast: 0.12       # and this share of its tilt
  meeting: 0.4              # the share of the step left at a join that each side takes up,
  meeting_middle: 0.5       # and how much of that is left in the middle of the half-phone
  most_change: 3.0          # in log power, which is 13 dB
  full_steps: 6             # half-phones from a join that are fully guided,
  fading_steps: 6           # and those after them over which guiding dies away
