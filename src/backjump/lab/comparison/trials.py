"""Carries out one run, and judges what the solver said."""

from __future__ import annotations

import signal
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from ...errors import BackjumpError
from .answers import read_answer
from .copies import model_fault, write_copy
from .entrants import Entrant
from .instances import Instance
from .measuring import Measurement, Stop, measure
from .runs import ANSWERS, CopyKey, Run, printable


@dataclass(frozen=True)
class Method:
    """What all runs of a comparison have in common."""

    time_limit: float
    shuffle: str
    seed: int


@dataclass(frozen=True)
class Trial:
    """A run that is still to do."""

    instance: Instance
    repeat: int
    entrant: Entrant
    method: Method

    @property
    def copy(self) -> CopyKey:
        return self.instance.key, self.repeat

    def write_copy(self, folder: Path) -> Path | str:
        """The copy's path, or why the formula cannot be read."""
        target = folder / (self.instance.path.name.partition(".")[0][:60] + ".cnf")
        try:
            write_copy(
                self.instance.path, target, self.method.shuffle, self.method.seed, self.repeat
            )
        except BackjumpError as error:
            return str(error)
        return target

    def run(self, copy: Path | str, stop: Stop) -> Run:
        if isinstance(copy, str):
            return self._record("unreadable", Measurement(0, 0.0), copy)
        with TemporaryDirectory(prefix="run-", dir=copy.parent) as folder:
            output, errors, result = (Path(folder, name) for name in ("out", "err", "result"))
            command = self.entrant.arguments(copy, result)
            cost = measure(command, self.method.time_limit, output, errors, stop)
            if cost.seconds >= self.method.time_limit:
                return self._record("timeout", cost)
            return self._judge(cost, copy, _content(output), _content(errors), _content(result))

    def run_elsewhere(self, content: bytes, stop: Stop) -> Run:
        """On a machine that has neither the formula's file nor its copy."""
        with TemporaryDirectory(prefix="backjump-") as folder:
            original = Path(folder, "original", self.instance.path.name)
            original.parent.mkdir()
            original.write_bytes(content)
            local = replace(self, instance=replace(self.instance, path=original))
            run = local.run(local.write_copy(Path(folder)), stop)
        return replace(run, note=run.note.replace(str(original), self.instance.name))

    def _judge(
        self, cost: Measurement, copy: Path, output: bytes, errors: bytes, result: bytes
    ) -> Run:
        if cost.exit_code not in (0, 10, 20):
            return self._record("crash", cost, _cause(cost.exit_code, errors.strip() or output))
        try:
            answer = read_answer(output, result, cost.exit_code)
        except ValueError as error:
            return self._record("crash", cost, str(error))
        if answer.status not in ANSWERS:
            return self._record("unknown", cost, "" if answer.status else "it printed no answer")
        model = answer.model if answer.status == "SAT" else None
        if model is not None and (fault := model_fault(copy, model)):
            return self._record("bad-model", cost, fault)
        return replace(
            self._record(answer.status, cost),
            model_checked=model is not None,
            solver_seconds=answer.seconds,
            conflicts=answer.conflicts,
        )

    def _record(self, outcome: str, cost: Measurement, note: str = "") -> Run:
        return Run(
            file=self.instance.name,
            repeat=self.repeat,
            solver=self.entrant.name,
            outcome=outcome,
            seconds=round(cost.seconds, 5),
            cpu_seconds=None if cost.cpu_seconds is None else round(cost.cpu_seconds, 5),
            peak_mb=None if cost.peak_bytes is None else round(cost.peak_bytes / 1e6, 1),
            solver_seconds=None,
            conflicts=None,
            model_checked=False,
            expected=self.instance.expected,
            note=printable(note)[:500],
            command=self.entrant.command,
            time_limit=self.method.time_limit,
            shuffle=self.method.shuffle,
            seed=self.method.seed,
            digest=self.instance.digest,
        )


def _content(path: Path) -> bytes:
    return path.read_bytes() if path.exists() else b""


def _cause(exit_code: int, messages: bytes) -> str:
    cause = f"exit code {exit_code}"
    if -exit_code in signal.valid_signals():
        cause = f"signal {-exit_code} ({signal.strsignal(-exit_code)})"
    last_line = messages.strip().rpartition(b"\n")[2].decode(errors="replace")
    return f"{cause}: {last_line}" if last_line else cause
