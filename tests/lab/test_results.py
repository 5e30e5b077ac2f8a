"""The results file and what is read from it, on a made-up sample of version 1."""

import csv
import io
from contextlib import closing
from pathlib import Path

import pytest

from backjump import InputError, compare
from backjump.cli import main
from backjump.lab.comparison.results_file import ResultsFile, _parse, read_runs

SAMPLE = Path(__file__).with_name("samples") / "runs-v1.csv"
TEXT = SAMPLE.read_text(encoding="utf-8")


def with_semicolons(text):
    saved = io.StringIO()
    for row in csv.reader(io.StringIO(text)):
        row = [cell.replace(".", ",") if cell[:1].isdigit() else cell for cell in row]
        csv.writer(saved, delimiter=";").writerow(row)
    return saved.getvalue()


def test_scores_and_ratios():
    comparison = compare(csv=SAMPLE)
    new, old = map(comparison.score, ("new", "old"))
    assert (new.solved, new.sat, new.unsat, new.par2, new.peak_mb) == (4, 2, 2, 3.0, 40.0)
    assert (old.solved, old.timeouts, old.par2) == (3, 1, 30.5 / 4)
    ratios = comparison.ratios("new", "old")
    assert (ratios.both_ran, ratios.both_solved, ratios.fit.points) == (4, 3, 3)
    values = ratios.par2, ratios.time.value, ratios.memory.value, ratios.fit(6)
    assert values == pytest.approx((12 / 30.5, 0.5, 2, 3))
    assert comparison.runs[0].file == "=c, é.cnf" and not comparison.problems


def test_the_report_and_the_plots(tmp_path, capsys):
    sample = tmp_path / "runs.csv"
    sample.write_text(TEXT.replace(",old,", ",_../$\\o$[b],"), encoding="utf-8")
    assert main(["compare", "--csv", str(sample), "--details", "--plots", str(tmp_path / "p")]) == 0
    report = capsys.readouterr().out
    for words in "_../$\\o$[b]", "3/4", "7.625", "0.393", "twice the limit", "leave out", "6.75 s":
        assert words in report
    plots = sorted((tmp_path / "p").iterdir())
    assert [plot.name for plot in plots] == ["cactus.png", "scatter-1-o-b.png"]
    assert all(plot.read_bytes().startswith(b"\x89PNG") for plot in plots)


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.rstrip().encode(),
        ("My runs\n\n" + TEXT + ",,,\n").encode(),
        with_semicolons(TEXT).encode(),
        TEXT.replace(",1000,", ",1000.0,").encode(),
    ],
    ids=range(8),
)
def test_a_spreadsheets_copy_reads_alike_and_can_be_continued(tmp_path, saved):
    (tmp_path / "runs.csv").write_bytes(saved)
    with closing(ResultsFile(tmp_path / "runs.csv")) as results:
        assert results.runs == read_runs(SAMPLE)
        results.prepare()
    assert (tmp_path / "runs.csv").read_bytes() == TEXT.encode()


def test_a_file_cut_at_any_byte_keeps_exactly_its_whole_lines():
    content, runs = TEXT.encode(), read_runs(SAMPLE)
    for length in range(len(content)):
        whole_lines = content[: length + 1].count(b"\n")
        assert _parse(content[:length], "runs.csv")[0] == runs[: max(whole_lines - 1, 0)]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("01,1\n", "01,2\n", ":2: has version '2'"),
        (",8.0,", ",soon,", ":4: seconds cannot be 'soon'"),
        (",timeout,", ",slow,", ":8: outcome cannot be"),
        (",peak_mb,", ",memory,", ":2: lacks the column 'peak_mb'"),
        ("a.cnf,1,old", "a.cnf,1,new", ":3: an earlier line"),
    ],
)
def test_a_bad_line_is_named(tmp_path, old, new, cause):
    (tmp_path / "runs.csv").write_text(TEXT.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"runs.csv{cause}"):
        compare(csv=tmp_path / "runs.csv")


def test_an_added_column_is_read_past_and_never_lost(tmp_path, suite):
    annotated = TEXT.replace("version\n", "version,remarks\n").replace("04,1\n", "04,1,slow\n")
    (tmp_path / "runs.csv").write_text(annotated, encoding="utf-8")
    assert read_runs(tmp_path / "runs.csv") == read_runs(SAMPLE)
    with pytest.raises(InputError, match="remarks"):
        compare(suite, csv=tmp_path / "runs.csv", time_limit=10)
    assert (tmp_path / "runs.csv").read_text(encoding="utf-8") == annotated


def test_a_report_prints_where_the_output_is_ascii(monkeypatch):
    output = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr("sys.stdout", output)
    assert main(["compare", "--csv", str(SAMPLE), "--details"]) == 0
    assert b"=c, \\xe9.cnf" in output.buffer.getvalue()
