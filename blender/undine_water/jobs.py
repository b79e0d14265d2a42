"""One `undine bake` at a time, in the background."""

import csv
import signal
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import bpy

from .scene_file import Stage
from .settings import program

Rows = list[dict[str, str]]


def duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


class Job:
    """`conclude` makes the domain's status from the rows of stats.csv."""

    def __init__(self, domain: str, stage: Stage, out: Path, flags: list[str], conclude: Callable[[Rows], str]) -> None:
        self.domain, self.stage, self.out, self.conclude = domain, stage, out, conclude
        self.log = stage.path.with_name("log.txt")
        self.start = time.monotonic()
        self.is_cancelled = False
        # An older bake's rows are in the folder until Undine has moved them aside.
        self.older_stamp = None if "--resume" in flags else self.stamp()
        self.first_count = len(self.rows())
        timing = ["--seconds", repr(stage.frames / stage.fps), "--fps", repr(stage.fps)]
        with self.log.open("wb") as log:
            command = [program(), "bake", str(stage.path), "-o", str(out), *timing, *flags]
            self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)

    def stamp(self) -> int | None:
        try:
            return (self.out / "stats.csv").stat().st_mtime_ns
        except FileNotFoundError:
            return None

    def rows(self) -> Rows:
        if self.stamp() == self.older_stamp:
            return []
        try:
            with (self.out / "stats.csv").open(encoding="utf-8") as file:
                return list(csv.DictReader(file))
        except FileNotFoundError:
            return []

    def has_failed(self) -> bool:
        return bool(self.process.poll()) and not self.is_cancelled

    def status(self) -> str:
        code = self.process.poll()
        rows, total = self.rows(), self.stage.frames + 1
        if code == 0:
            return self.conclude(rows)
        if code is not None and self.is_cancelled:
            return f"Cancelled after {len(rows)} of {total} frames"
        if code is not None:
            lines = self.log.read_text(encoding="utf-8", errors="replace").splitlines()
            return lines[-1] if lines else f"Undine ended with status {code}"
        if len(rows) <= self.first_count + 1:
            return "Starting; the first time, this compiles for a while"
        left = (time.monotonic() - self.start) * (total - len(rows)) / (len(rows) - self.first_count)
        return f"Frame {len(rows)} of {total}; about {duration(left)} left"


running: list[Job] = []


def watch() -> float | None:
    """A timer: gives the seconds until its next call."""
    for job in running[:]:
        if job.process.poll() is not None:
            running.remove(job)
        if job.domain in bpy.data.objects:
            bpy.data.objects[job.domain].undine.status = job.status()
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            area.tag_redraw()
    return 0.5 if running else None


def follow(job: Job) -> None:
    running.append(job)
    bpy.app.timers.register(watch, persistent=True)


def cancel() -> None:
    for job in running:
        job.is_cancelled = True
        job.process.send_signal(signal.SIGINT)
