"""Times Cutline against another program at each job, on generated pictures, and prints a Markdown table."""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

try:
    from jobs import JOBS, Contender, Job, Workspace
    from proof import NotDone
except ModuleNotFoundError as missing:
    sys.exit(f"{missing}. This needs NumPy, Pillow and python-xlib.")


@dataclass(frozen=True)
class Medians:
    """In seconds."""

    cutline: float
    peer: float


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="benchmarks/compare/run.sh", description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"any of {', '.join(JOBS)}; all by default")
    parser.add_argument("--cutline", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--rounds", type=int, default=7, help="timed runs of each program (default: %(default)s)")
    arguments = parser.parse_args()

    for name in arguments.jobs:
        if name not in JOBS:
            parser.error(f"there is no job called {name}")
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    if not arguments.cutline.is_file():
        parser.error(f"{arguments.cutline} is not a file")
    return arguments


def check_programs(jobs: list[Job]) -> None:
    needed = {program for job in jobs for program in job.programs}
    missing = sorted(program for program in needed if shutil.which(program) is None)
    if missing:
        sys.exit(f"Please install: {', '.join(missing)}")


def keep_settings_in(folder: Path) -> None:
    """So that no program reads the user's settings, or adds to the user's history."""
    for variable in ("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"):
        os.environ[variable] = str(folder / variable.lower())


def take_turns(cutline: Contender, peer: Contender, rounds: int) -> Medians:
    """An untimed round warms the caches. Who goes first alternates, so that neither always follows the other."""
    cutline()
    peer()

    cutline_times: list[float] = []
    peer_times: list[float] = []
    for number in range(rounds):
        if number % 2 == 0:
            cutline_times.append(cutline())
            peer_times.append(peer())
        else:
            peer_times.append(peer())
            cutline_times.append(cutline())
    return Medians(statistics.median(cutline_times), statistics.median(peer_times))


def table_row(job: Job, medians: Medians) -> str:
    cells = [
        job.title,
        f"`{job.command}`",
        f"{medians.cutline * 1000:,.0f} ms",
        f"{job.peer}, {medians.peer * 1000:,.0f} ms",
        f"{medians.cutline / medians.peer:.2f}",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    arguments = parse_arguments()
    jobs = [JOBS[name] for name in arguments.jobs or JOBS]
    check_programs(jobs)

    print("| Job | Cutline's command | Cutline | Peer | Ratio |\n|---|---|---|---|---|", flush=True)
    for job in jobs:
        with tempfile.TemporaryDirectory(prefix="cutline-compare-") as folder:
            keep_settings_in(Path(folder))
            try:
                with job.set_up(Workspace(arguments.cutline.resolve(), Path(folder))) as contest:
                    medians = take_turns(contest.cutline, contest.peer, arguments.rounds)
            except subprocess.CalledProcessError as failure:
                sys.exit(f"{job.title}: {failure.cmd[0]} failed: {failure.stderr.decode(errors='replace')}")
            except NotDone as failure:
                sys.exit(f"{job.title}: {failure}")
        print(table_row(job, medians), flush=True)


if __name__ == "__main__":
    main()
