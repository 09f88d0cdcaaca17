"""The core that every caller speaks through: from text to utterances, and from an utterance to its sound."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np

from synth.arrays import keep_memory
from synth.config import Settings, load_settings
from synth.costs.cutter import Cutter
from synth.errors import NOTHING_TO_SAY, SynthError
from synth.filler import Filler
from synth.render.renderer import Renderer
from synth.search.narrowing import narrowed
from synth.search.selector import Path, Selection, Selector
from synth.speech import Sentence, Speech
from synth.target_model.model import TargetModel
from synth.target_model.pauses import pauses_after
from synth.target_model.predictor import Predictor
from synth.target_model.questions import aim_for_rise
from synth.target_model.targets import Targets
from synth.text import FrontEnd
from synth.text.utterance import Style, Utterance
from synth.voice.context import describe
from synth.voice.library import find_voice
from synth.voice.own_phrases import OwnPhrases, fixed_units
from synth.voice.voice import Voice


class Pipeline:
    """The stages in order, for one voice and one set of settings. Threads may share it."""

    def __init__(self, voice: Voice, settings: Settings, front_end: FrontEnd | None = None) -> None:
        keep_memory()
        engine = settings.engine
        self.filler = Filler(voice, engine)
        self.settings = settings
        self.cutter = Cutter(voice, settings, engine)
        self.voice = self.cutter.voice
        self.style = Style(settings.rate, settings.pitch, settings.volume)
        self.front_end = front_end or FrontEnd(settings.lexicon)
        self.own_phrases = OwnPhrases(voice, settings.exclude)
        self.model = TargetModel(voice)
        self.predictor = Predictor(self.model, engine)
        self.selector = Selector(self.voice, settings, engine)
        self.renderer = Renderer(self.voice, settings, engine)

    def read(self, text: str | Iterable[str], ssml: bool = False, allow_empty: bool = False) -> Iterator[Utterance]:
        """One utterance a sentence, each as soon as its end is known."""
        utterance = None
        for utterance in self.front_end.read(text, ssml):
            yield utterance
        if utterance is None and not allow_empty:
            raise SynthError(NOTHING_TO_SAY)

    def speak(self, utterance: Utterance, style: Style | None = None, keep_search: bool = False) -> Speech:
        """Predict, select and render. A `style` replaces the settings'. A kept search is large."""
        if not utterance.words:
            samples = self.renderer.silence(utterance)
            sentence = Sentence(utterance, self.voice, self.selector.streams, np.array([len(samples)]))
            return Speech(samples, self.voice.sample_rate, [sentence])
        utterance, targets, selection = self._search(utterance)
        path = self.selector.best(selection)
        return self.render(utterance, targets, path, style, selection if keep_search else None)

    def speak_best(self, utterance: Utterance, count: int, style: Style | None = None) -> list[Speech]:
        """Render up to `count` of the cheapest paths."""
        utterance, targets, selection = self._search(utterance)
        paths = islice(selection.paths(), count)
        return [self.render(utterance, targets, path, style) for path in paths]

    def predict(self, utterance: Utterance) -> Targets:
        """What the sentence should sound like."""
        targets = self.predictor.predict(describe(utterance.words, pauses_after(utterance)))
        aim_for_rise(targets)
        return targets

    def select(self, targets: Targets) -> Selection:
        """Search for the units."""
        return self.selector.select(targets)

    def render(
        self,
        utterance: Utterance,
        targets: Targets,
        path: Path,
        style: Style | None = None,
        search: Selection | None = None,
    ) -> Speech:
        """Cut the path's units out and join them."""
        self.filler.note_sentence()
        starts, ends = self.cutter.spans(path.units)
        rendering = self.renderer.render(utterance, targets, path.units, starts, ends, style or self.style)
        sentence = Sentence(utterance, self.voice, self.selector.streams, rendering.edges, targets, path, search)
        return Speech(rendering.samples, self.voice.sample_rate, [sentence])

    def _search(self, utterance: Utterance) -> tuple[Utterance, Targets, Selection]:
        """Predict and select. The speaker's own phrases keep their phones, pauses and units."""
        utterance, found = self.own_phrases.adopt(self.model.phrase(utterance))
        targets = self.predict(utterance)
        if not found:
            return utterance, targets, self.select(targets)
        fixed = fixed_units(utterance.words, pauses_after(utterance), found)
        return utterance, targets, self.selector.search(targets, narrowed(self.selector.preselect(targets), fixed))


def load_pipeline(voice: Any = None, config: Any = None, **settings: Any) -> Pipeline:
    """The pipeline for a Synthesizer's arguments."""
    checked = load_settings(config, settings)
    front_end = FrontEnd(checked.lexicon)  # a mistake in it is found before a voice is unpacked
    return Pipeline(Voice(find_voice(voice)), checked, front_end)
