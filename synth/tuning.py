"""The groups of numbers that decide the sound. configs/default.yaml holds their values and says what each means."""

from dataclasses import dataclass
from typing import Annotated

Share = Annotated[float, 0, 1]
Factor = Annotated[float, 0, 1000]
Halves = Annotated[tuple[float, float], 0, 1000]  # for the first half of a phone, and for the second


@dataclass(frozen=True)
class LabelWeights:
    """How much a mismatch in each label counts in the streams `context` and `position`."""

    form: Halves
    left: Halves
    right: Halves
    second_left: Halves
    second_right: Halves
    stress: Halves
    in_syllable: Halves
    in_word: Halves
    function: Halves
    from_start: Halves
    to_end: Halves
    ending: Halves
    edge_decay: Share
    secondary_stress: Share
    open_ending: Share
    trusted_score: Factor


@dataclass(frozen=True)
class Exposure:
    """The factor on the cost of a join, by where it falls."""

    stop: Factor
    fricative: Factor
    nasal: Factor
    approximant: Factor
    vowel: Factor
    voiceless: Factor
    between_consonants: Factor
    into_vowel: Factor
    out_of_vowel: Factor
    between_vowels: Factor
    movement: Annotated[float, 0, 5]


@dataclass(frozen=True)
class Guiding:
    """How far units are moved towards the target model's prediction."""

    length: Share
    length_bias: Annotated[float, -1, 1]
    most_stretch: Annotated[float, 0, 2]
    spectrum: Share
    level: Share
    foreign: Annotated[float, 0, 10]
    tilt_contrast: Share
    contrast: Share
    meeting: Share
    meeting_middle: Share
    most_change: Annotated[float, 0, 10]
    full_steps: Factor
    fading_steps: Factor


@dataclass(frozen=True)
class Repairs:
    """What a back end does to hide each join."""

    slide: Annotated[float, 0, 10]
    match: Annotated[float, 0, 20]
    fade: Annotated[float, 0, 100]
    glide: Annotated[float, 0, 500]


GROUPS = {"labels": LabelWeights, "exposure": Exposure, "guide": Guiding, "joins": Repairs}
