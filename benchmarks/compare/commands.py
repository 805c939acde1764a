"""Runs other programs. One that fails raises `subprocess.CalledProcessError`."""

import os
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Timed:
    seconds: float
    output: str


def run(command: Command) -> str:
    return subprocess.run(command, capture_output=True, check=True).stdout.decode(errors="replace")


def timed(command: Command) -> Timed:
    # What an earlier program left unwritten must not be charged to this one.
    os.sync()
    started = time.perf_counter()
    output = run(command)
    return Timed(time.perf_counter() - started, output)
