"""The proctor, the answers on disk, and the server."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from synth.errors import SynthError, SynthWarning
from synth.study.answers import read_listeners
from synth.study.listening.proctor import Proctor
from synth.study.listening.server import open_server
from synth.study.manifest import read_manifest
from tests.study.listeners import fetch, listen, serving

ANSWER = {"name": "Ann", "answered": 0, "choice": "first", "seconds": 1.5, "plays": 2}


def saved(folder):
    return read_listeners(folder, read_manifest(folder))


def test_each_listener_has_their_own_order_and_sides(fresh):
    folder = fresh("join-and-smoothing")
    for name in ("Ann", "Bob"):
        listen(folder, name, lambda *_: "first")
    manifest, (ann, bob) = read_manifest(folder), saved(folder)
    assert list(ann.answers) != list(bob.answers) and set(ann.answers) == set(bob.answers) == set(range(1, 97))
    assert 25 < sum(ann.answers[trial].heard != bob.answers[trial].heard for trial in ann.answers) < 71
    for trial in (trial for trial in manifest.parts[1] if trial.reverses):
        assert ann.answers[trial.id].heard == ann.answers[trial.reverses].heard[::-1]


def test_a_listener_resumes_after_a_crash_in_mid_line(fresh):
    folder = fresh("own")
    before = listen(folder, "Ann Lee", lambda *_: "second", most=1)
    with next((folder / "answers").iterdir()).open("a") as file:
        file.write('{"trial": 2, "hea')
    with pytest.warns(SynthWarning, match="line 4 .* is damaged"):
        assert Proctor(folder).state("  ann   LEE ") == before
        listen(folder, "ann lee", lambda *_: "first")
        assert [answer.choice for answer in saved(folder)[0].answers.values()] == ["second", "first", "first"]


def test_answers_to_other_stimuli_are_refused(fresh):
    one, other = fresh("own"), fresh("pca-cuts")
    listen(one, "Ann", lambda *_: "first")
    (one / "answers").rename(other / "answers")
    with pytest.raises(SynthError, match="answers to other stimuli"):
        saved(other)


def test_a_set_goes_out_until_three_listeners_pass_its_controls(fresh):
    folder = fresh("rhyme-joins")
    for name in "abcde":
        listen(folder, name, lambda _, name=name: "discontinuous" if name == "b" else "continuous")
    parts = [listener.parts[0] for listener in saved(folder)]
    assert len(set(parts[:4])) == 1 and parts[4] != parts[0]


def test_several_listen_at_once_and_learn_no_condition(fresh):
    folder = fresh("own")

    def take(name):
        seen = [fetch(url + "begin", {"name": name})[1]]
        while (state := json.loads(seen[-1]))["trial"]:
            for _ in range(2):  # as after a double click, or a reply that was lost
                seen.append(fetch(url + "answer", ANSWER | {"name": name, "answered": state["answered"]})[1])
            assert json.loads(seen[-1])["answered"] == state["answered"] + 1
        return b"".join(seen)

    with serving(folder) as url, ThreadPoolExecutor(8) as pool:
        seen = b"".join(pool.map(take, [f"../{number}" for number in range(8)])) + fetch(url + "introduction")[1]
        assert [len(listener.answers) for listener in saved(folder)] == [3] * 8
    assert not any(word in seen for word in (b"zebra", b"walrus", b"condition", b"units", b"/title"))


def test_only_the_page_and_the_sounds_are_served(fresh):
    folder = fresh("cost-weighting")
    sound = read_manifest(folder).stimuli[0].file
    with serving(folder) as url:
        assert fetch(f"{url}sounds/{sound}") == (200, (folder / "stimuli" / sound).read_bytes())
        for path in ("manifest.json", "pairs.csv", "figures/weights.csv", "sounds/../manifest.json", "sounds/"):
            assert fetch(url + path)[0] == 404
        assert fetch(url, Host="elsewhere.invalid")[0] == 403


def test_bad_requests_save_nothing(fresh):
    folder = fresh("own")
    changes = [{"choice": "continuous"}, {"name": " "}, {"name": "a" * 61}, {"name": "\ud800"}, {"name": 3}]
    changes += [{"seconds": float("nan")}, {"plays": "2"}]
    with serving(folder) as url:
        fetch(url + "begin", {"name": "Ann"})
        for body in (*(ANSWER | change for change in changes), b"{", [], {}):
            assert fetch(url + "answer", body)[0] == 400
        assert fetch(url + "answer", ANSWER, **{"Content-Type": "text/plain"})[0] == 400
    assert [listener.answers for listener in saved(folder)] == [{}]


def test_an_answer_that_cannot_be_saved_is_asked_again(fresh):
    folder = fresh("own")
    with serving(folder) as url:
        before = fetch(url + "begin", {"name": "Ann"})
        (folder / "answers").rename(folder / "away")
        (folder / "answers").write_text("a file in the folder's place")
        assert fetch(url + "answer", ANSWER)[0] == 500
        assert fetch(url + "state", {"name": "Ann"}) == before


def test_a_taken_port_or_folder_is_a_clear_error(fresh):
    one, other = fresh("own"), fresh("pca-cuts")
    with open_server(one, "127.0.0.1", 0) as server:
        for folder, words in ((one, "being run"), (other, "try another --port"), (one.parent, "not a study's folder")):
            with pytest.raises(SynthError, match=words), open_server(folder, "127.0.0.1", server.server_address[1]):
                pass
