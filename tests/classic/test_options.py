"""Presets, defaults, and the refusal of options that nothing would read."""

import pytest

from backjump import BackjumpError
from backjump.options import resolve

PARTS = ("branching", "propagation", "learning", "deletion", "restarts", "restart_unit")


@pytest.mark.parametrize(
    ("wishes", "parts"),
    [
        ({"algorithm": "cdcl"}, "evsids watched 1uip activity luby 100"),
        ({"preset": "minisat"}, "evsids watched 1uip activity luby 100"),
        ({"preset": "chaff"}, "vsids watched 1uip relevance fixed 700"),
        ({"preset": "berkmin"}, "berkmin watched 1uip berkmin fixed 550"),
        ({"preset": "siege"}, "vmtf watched 1uip activity fixed 16000"),
        ({"preset": "relsat"}, "evsids counters relsat relevance none None"),
        ({"preset": "siege", "branching": "jw"}, "jw watched 1uip activity fixed 16000"),
        ({"preset": "siege", "restarts": "fixed"}, "vmtf watched 1uip activity fixed 16000"),
        ({"preset": "siege", "restarts": "luby"}, "vmtf watched 1uip activity luby 32"),
        ({"restart_unit": 4}, "evsids watched 1uip activity luby 4"),
        ({"algorithm": "flex"}, "evsids watched 1uip activity luby 4"),
    ],
)
def test_unnamed_parts_come_from_the_preset_and_then_from_minisat(wishes, parts):
    options = resolve(wishes)
    assert " ".join(str(options[name]) for name in PARTS) == parts
    assert options["algorithm"] == wishes.get("algorithm", "cdcl")


def test_chaff_has_its_own_relevance():
    assert resolve({"preset": "chaff"})["relevance"] == 100
    assert resolve({"deletion": "relevance"})["relevance"] == 4


@pytest.mark.parametrize(
    ("wishes", "words"),
    [
        ({"algorithm": "dpll", "learning": "1uip"}, "no choice of the clause to learn"),
        ({"algorithm": "dpll", "restarts": "luby"}, "takes no restart policy"),
        ({"algorithm": "walksat", "learning": "1uip"}, "no use for the option 'learning'"),
        ({"algorithm": "pure-flex", "deletion": "none"}, "no learned clauses to a deletion policy"),
        ({"algorithm": "cdcl", "pure_literals": True}, "a step of DPLL"),
        ({"algorithm": "cdcl", "free_bias": True}, "only FLEX has a bias"),
        ({"keep_width": 3}, "deletion='activity' has no use for the option 'keep_width'"),
        ({"restarts": "fixed", "restart_factor": 2}, "belongs to restarts='geometric' or 'luby'"),
        ({"preset": "berkmin", "deletion_interval": 9}, "needs restarts='none'"),
        ({"branching": "vsid"}, "did you mean 'vsids'"),
        ({"branching": 3}, "the name of a heuristic or a function"),
        ({"restart_unit": 0}, "at least 1"),
        ({"evsids_decay": float("nan")}, "at least 0.01"),
    ],
)
def test_refusals_give_the_reason(wishes, words):
    with pytest.raises(BackjumpError, match=words):
        resolve(wishes)
