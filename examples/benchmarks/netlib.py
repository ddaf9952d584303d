"""Times `cfm lp` against CLP, HiGHS and GLPK on the Netlib LPs, as whole processes.

    python3 netlib.py FOLDER --cfm build/bin/cfm --clp clp --highs highs --glpsol glpsol

FOLDER holds NAME.mps.gz files and an expected.csv with the columns `name` and `objective`. The
output is a Markdown table of milliseconds. A run that misses the optimum, or the time limit, is
marked * and counted at the time it took. The exit status is 1 if cfm missed any.
GLPK reads the constant in the objective of e226 with the opposite sign, and so is marked there.
"""

import argparse
import csv
import gzip
import math
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

SHIFT_MS = 10.0  # Added to every time, so that the smallest programs do not decide the mean.


@dataclass(frozen=True)
class Solver:
    """A program, and how to run it and read its answer."""

    name: str
    arguments: tuple[str, ...]  # FILE stands for the MPS file.
    objective: str  # A pattern whose last match holds the objective.


SOLVERS = {
    "cfm": Solver("cfm", ("lp", "FILE"), r"(?i)objective\W*?(-?\d[\d.e+-]*)"),
    "clp": Solver("CLP", ("FILE", "-dualsimplex"), r"Optimal objective (\S+)"),
    "highs": Solver("HiGHS", ("--solver", "simplex", "FILE"), r"Objective value *: *(\S+)"),
    "glpsol": Solver("GLPK", ("--mps", "FILE"), r"obj = *(\S+)"),
}


@dataclass(frozen=True)
class Run:
    """One solver's time on one program, and whether it reached the optimum."""

    milliseconds: float
    right: bool


def children_seconds() -> float:
    """The processor time of all finished child processes."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(key: str, file: Path, optimum: float, options: argparse.Namespace) -> Run:
    """Runs a solver once, in the file's folder, where it may leave a log."""
    solver = SOLVERS[key]
    command = [getattr(options, key), *(str(file) if a == "FILE" else a for a in solver.arguments)]
    clock = children_seconds if options.cpu else time.perf_counter
    start = clock()
    try:
        output = subprocess.run(
            command,
            capture_output=True,
            text=True,
            check=False,
            cwd=file.parent,
            timeout=options.timeout,
        ).stdout
    except subprocess.TimeoutExpired:
        output = ""
    milliseconds = 1000 * (clock() - start)
    found = re.findall(solver.objective, output)
    # Looser than the tests' 1e-7: this only has to tell a solve from a failure.
    return Run(milliseconds, bool(found) and math.isclose(float(found[-1]), optimum, rel_tol=1e-5))


def program(name: str) -> str:
    """The absolute path of a program."""
    path = shutil.which(name)
    if path is None:
        raise argparse.ArgumentTypeError(f"{name} is not a program")
    return str(Path(path).absolute())


def parse_arguments() -> argparse.Namespace:
    """The command line."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    for key in SOLVERS:
        parser.add_argument(f"--{key}", type=program, required=key in ("cfm", "clp"))
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the fastest of")
    parser.add_argument("--timeout", type=float, default=120, help="seconds allowed for a run")
    parser.add_argument("--cpu", action="store_true", help="processor time, for a busy machine")
    return parser.parse_args()


def print_row(first: str, cells: list[str]) -> None:
    """One line of the table."""
    print("|", " | ".join([first, *cells]), "|", flush=True)


def print_summary(runs: dict[str, list[Run]]) -> None:
    """The totals under the table."""
    means = {
        key: statistics.geometric_mean(r.milliseconds + SHIFT_MS for r in column)
        for key, column in runs.items()
    }
    print_row("Solved", [str(sum(r.right for r in column)) for column in runs.values()])
    print_row("Total", [f"{sum(r.milliseconds for r in column):.0f}" for column in runs.values()])
    print_row(
        f"Geometric mean of (time + {SHIFT_MS:.0f})/(CLP's + {SHIFT_MS:.0f})",
        [f"{mean / means['clp']:.2f}" for mean in means.values()],
    )


def main() -> int:
    """Runs the benchmark."""
    options = parse_arguments()
    runs: dict[str, list[Run]] = {key: [] for key in SOLVERS if getattr(options, key)}
    with (options.folder / "expected.csv").open(newline="", encoding="utf-8") as listing:
        optima = {row["name"]: float(row["objective"]) for row in csv.DictReader(listing)}
    print_row("Program", [SOLVERS[key].name for key in runs])
    print_row("---", ["---:"] * len(runs))
    with tempfile.TemporaryDirectory() as scratch:
        for name, optimum in optima.items():
            file = Path(scratch) / f"{name}.mps"
            file.write_bytes(gzip.decompress((options.folder / f"{name}.mps.gz").read_bytes()))
            for key, column in runs.items():
                tries = [run(key, file, optimum, options) for _ in range(max(1, options.repeats))]
                column.append(min(tries, key=lambda r: r.milliseconds))
            last = [column[-1] for column in runs.values()]
            print_row(name, [f"{r.milliseconds:.0f}{'' if r.right else '*'}" for r in last])
    print_summary(runs)
    return 0 if all(r.right for r in runs["cfm"]) else 1


if __name__ == "__main__":
    sys.exit(main())
