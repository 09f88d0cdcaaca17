import numpy as np
import pytest
from scipy.fft import dct

from synth.config import load_settings
from synth.costs import kernels, twins
from synth.costs.hybrid import Hybrid
from synth.dsp.mel import cosine_basis, hertz_to_mel, mel_cepstra
from synth.plugins.prepared import Prepared
from synth.target_model import network
from synth.target_model.inputs import encode, summed
from synth.target_model.model import TargetModel
from synth.target_model.predictor import Predictor
from synth.text.phoneset import PHONE_IDS
from synth.voice.context import Column


def test_the_cosine_basis_is_scipys_dct():
    rows = np.random.default_rng(0).standard_normal((4, 26))
    np.testing.assert_allclose(rows @ cosine_basis(26, 16), dct(rows, norm="ortho")[:, 1:17], atol=1e-5)
    assert hertz_to_mel(1000) == pytest.approx(1000, abs=0.1)


def test_energy_is_the_mean_square_and_cepstra_ignore_gain():
    tone = 0.2 * np.sin(2 * np.pi * 1000 / 16000 * np.arange(400))
    noise = 0.1 * np.random.default_rng(0).standard_normal(400)
    cepstra, energy = mel_cepstra(np.array([tone, noise, 3 * noise], np.float32), 16000, 12)
    assert np.exp(energy[0]) == pytest.approx(0.2**2 / 2, rel=0.01)
    np.testing.assert_allclose(cepstra[1], cepstra[2], atol=1e-3)


def test_back_propagation_equals_finite_differences():
    random = np.random.default_rng(0)
    layers = [(random.standard_normal(shape), random.standard_normal(shape[1])) for shape in [(3, 5), (5, 2)]]
    inputs = random.standard_normal((4, 3))
    hidden = np.maximum(inputs @ layers[0][0] + layers[0][1], 0)
    found = network.gradients(layers, [inputs, hidden], network.forward(layers, inputs))
    for array, gradient in zip([array for layer in layers for array in layer], found, strict=True):
        for place in np.ndindex(array.shape):
            losses = []
            for change in (1e-6, -1e-6):
                array[place] += change
                losses.append((network.forward(layers, inputs) ** 2).sum() / 2)
                array[place] -= change
            assert gradient[place] == pytest.approx((losses[0] - losses[1]) / 2e-6, abs=1e-4)


def test_folding_the_first_layer_changes_nothing(voice):
    encoding, context = encode(), voice.context[:50]
    matrix = np.random.default_rng(0).standard_normal((encoding.width, 3))
    np.testing.assert_allclose(summed(encoding.fold(matrix), context), encoding.inputs(context) @ matrix, atol=1e-4)


@pytest.mark.parametrize("engine", ["numba", "numpy"])
def test_skipping_the_units_at_rest_gives_what_the_matrix_products_do(voice, engine):
    model, context = TargetModel(voice), voice.context[:60].copy()
    skipping, whole = Predictor(model, engine).predict(context), model.predict(context)
    np.testing.assert_allclose(skipping.means, whole.means, atol=1e-4)
    np.testing.assert_allclose(skipping.precisions, whole.precisions, rtol=1e-4)


def test_the_model_learns_what_phonetics_knows(voice):
    targets = TargetModel(voice).predict(voice.context)
    lengths = targets.durations.reshape(-1, 2).sum(axis=1)
    phone, stress, to_end = (voice.context[:, column] for column in (Column.PHONE, Column.STRESS, Column.TO_END))
    vowel = (voice.context[:, Column.IN_SYLLABLE] == 1) & (phone > 0)
    assert lengths[vowel & (stress == 1) & (to_end == 0)].mean() > 1.2 * lengths[vowel & (to_end > 0)].mean()
    assert lengths[phone == PHONE_IDS["AY"]].mean() > 1.5 * lengths[(phone == PHONE_IDS["AH"]) & (stress == 0)].mean()
    assert np.median(targets.pitch) == pytest.approx(np.median(voice.f0[voice.voiced]), rel=0.1)


def test_the_target_cost_is_the_same_in_both_engines_and_prefers_the_true_unit(voice):
    tables, targets = (
        Prepared("target", "hybrid", voice, load_settings()).tables,
        TargetModel(voice).predict(voice.context[:200]),
    )
    steps = np.arange(400, dtype=np.int32)
    others = np.random.default_rng(0).integers(len(voice), size=400, dtype=np.int32)
    true, false = (Hybrid(engine="numba").costs(tables, targets, steps, units) for units in (steps, others))
    np.testing.assert_allclose(
        false, Hybrid(engine="numpy").costs(tables, targets, steps, others), rtol=1e-3, atol=1e-5
    )
    assert (true.mean(axis=0)[:4] < false.mean(axis=0)[:4]).all()
    assert not true[:, [Hybrid.streams.index("context"), Hybrid.streams.index("position")]].any()


@pytest.mark.parametrize("loops", [kernels, twins])
def test_distances_are_euclidean(loops):
    vectors = np.array([[0, 0], [3, 4], [6, 8], [0, 4]], np.float32)
    left, right = np.array([0, 2], np.int32), np.array([0, 1, 2], np.int32)
    np.testing.assert_allclose(loops.distances(vectors, left, right, 1.0), [[6, 0, 6], [5, 4, 52**0.5 + 1]], rtol=1e-6)
