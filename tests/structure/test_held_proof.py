"""The proof that waits while other techniques have their turn."""

import tempfile

import pytest

from backjump.engines.strategy.held_proof import HeldProof

PIECES = [bytes([number]) * 400_000 for number in range(6)]


class Sink(list):
    binary = True
    write = list.append


@pytest.mark.parametrize("count", [1, len(PIECES)])
def test_it_comes_out_in_the_pieces_that_went_in(count):
    held = HeldProof(sink := Sink())
    for piece in PIECES[:count]:
        held.write(piece)
    assert held.is_held and not sink
    held.release()
    held.write(b"later")
    assert sink == [*PIECES[:count], b"later"]


def test_without_a_temporary_folder_it_is_released(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    held = HeldProof(sink := Sink())
    for piece in PIECES:
        held.write(piece)
    assert not held.is_held and sink == PIECES
