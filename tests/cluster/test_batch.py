import _thread
import pickle
import threading

import pytest
from support.formulas import pigeonhole

import backjump
from backjump import BackjumpError, Formula, InputError, Status


@pytest.fixture(params=["threads", "cluster"])
def place(request):
    if request.param == "threads":
        return {"jobs": 3}
    return {"cluster": request.getfixturevalue("client")}


def test_results_keep_their_order_and_a_bad_formula_loses_no_other(place, tmp_path):
    Formula([[1], [-1]]).write(tmp_path / "file.cnf.gz")
    units = [[[-var] for var in range(1, count)] for count in range(2, 12)]
    odd_ones = [tmp_path / "file.cnf.gz", tmp_path / "missing.cnf", [[0]], [[1, 2, 3]], None]
    results = backjump.solve_many(iter(odd_ones + units), algorithm="2sat", **place)
    assert results[0].status is Status.UNSAT
    assert [result.status for result in results[1:5]] == [Status.UNKNOWN] * 4
    assert isinstance(results[1].error, FileNotFoundError)
    assert "missing.cnf" in results[1].reason
    assert isinstance(pickle.loads(pickle.dumps(results[2])).error, InputError)
    assert results[3].error.clauses == [[1, 2, 3]]
    assert [len(result.model) for result in results[5:]] == list(range(1, 11))


def test_limits_hold_for_each_formula(place):
    formulas = [pigeonhole(12, 11), [[1]], pigeonhole(12, 11)]
    results = backjump.solve_many(formulas, algorithm="cdcl", conflict_limit=50, **place)
    assert [result.reason for result in results] == ["conflict limit", None, "conflict limit"]
    assert backjump.solve_many([], **place) == []


def test_ctrl_c_ends_the_threads():
    def formulas():
        yield from [pigeonhole(15, 14)] * 5
        _thread.interrupt_main()

    with pytest.raises(KeyboardInterrupt):
        backjump.solve_many(formulas(), jobs=2, algorithm="cdcl")
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("backjump_")]


@pytest.mark.parametrize(
    "settings",
    [{"algorithn": "dp"}, {"time_limit": -1}, {"proof": "p"}, {"jobs": 0}, {"cluster": 5}],
    ids=str,
)
def test_a_wrong_setting_is_one_error(settings):
    with pytest.raises(BackjumpError):
        backjump.solve_many([[[1]]], **settings)


@pytest.mark.parametrize("single", ["file.cnf", Formula([[1]]), 7])
def test_one_formula_is_not_a_batch(single):
    with pytest.raises(TypeError, match="iterable of formulas"):
        backjump.solve_many(single)


def test_a_lost_cluster_loses_no_finished_result(client, monkeypatch):
    monkeypatch.setattr("backjump.parallel.tasks.Tasks.window", lambda self: 0)
    with type(client)(client.scheduler.address, set_as_default=False) as doomed:

        def formulas():
            yield from ([[1]], [[1], [-1]])
            doomed.close()
            yield from ([[2]], [[3]])

        results = backjump.solve_many(formulas(), cluster=doomed)
    assert [result.status.name for result in results] == ["SAT", "UNSAT", "UNKNOWN", "UNKNOWN"]
    assert [type(result.error) for result in results[1:3]] == [type(None), backjump.ClusterError]
