#!/usr/bin/python3
"""Benchmarks `ringctl plan` on one thread. See docs/benchmarks.md for the figures.

Exits with 1 if the public networks are missing, or a design is invalid or contradicts the baseline.

example: tests/bench/solver_bench.py real --no-baseline
"""
import argparse
import csv
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional

from derive_networks import SNDLIB, SOURCES

SOURCE = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("RINGSMITH_SHARED_DIR", SOURCE / "../shared"))
BUILD = Path(os.environ.get("RINGSMITH_BUILD_DIR", SOURCE / "build"))
TOOLS = SOURCE / "tests/tools"
SECONDS = 20
WEIGHTS: dict[str, Callable[[random.Random], int]] = {
    "all 1": lambda _: 1,
    "10, 40 or 100": lambda draw: draw.choice([10, 40, 100]),
    "1 to 400": lambda draw: draw.randint(1, 400),
}


@dataclass
class Result:
    cost: float
    bound: float
    proven: bool
    seconds: float
    megabytes: float = 0

    @property
    def gap(self) -> float:
        """The cost less the bound, in percent of the cost."""
        return 100 * (1 - self.bound / self.cost) if self.cost else 0

    def __str__(self) -> str:
        return f"cost {self.cost:g}, bound {self.bound:g}, gap {self.gap:.1f}%, {self.seconds:.3f} s"


def plan(path: Path, nodes: int, seconds: float) -> Result:
    limit = ["--max-ring-nodes", str(nodes)] if nodes else []
    with tempfile.NamedTemporaryFile("r") as peak:
        # GNU time, since a child of this process would inherit its peak memory.
        text = subprocess.run(["time", "-o", peak.name, "-f", "%M", str(BUILD / "bin/ringctl"), "plan", str(path),
                               "--json", "--time-limit", str(seconds), *limit],
                              check=True, capture_output=True, text=True).stdout
        megabytes = int(peak.read()) * 1024 / 1e6
    check = subprocess.run([sys.executable, str(TOOLS / "check_design.py"), str(path), *limit],
                           input=text, capture_output=True, text=True)
    if check.returncode:
        sys.exit(f"{path.stem}, node limit {nodes}: {check.stdout}{check.stderr}")
    design = json.loads(text)
    return Result(design["cost"], design["lower_bound"], design["optimal"], design["stats"]["solve_seconds"], megabytes)


def baseline(path: Path, nodes: int) -> Optional[Result]:
    """All rings and HiGHS; nothing unless it proves the optimum."""
    row = subprocess.run([sys.executable, str(TOOLS / "reference.py"), str(path), "--max-ring-nodes", str(nodes),
                          "--seconds", str(SECONDS)], check=True, capture_output=True, text=True).stdout.split("\t")
    return Result(float(row[-4]), float(row[-4]), True, float(row[-1])) if row[-2] == "optimal" else None


def agree(name: str, result: Result, bound: float, cost: float) -> None:
    if result.cost < bound - 1e-6 or result.bound > cost + 1e-6:
        sys.exit(f"{name}: {result} contradicts an optimum between {bound:g} and {cost:g}")


def networks() -> list[Path]:
    paths = [SHARED / f"data/csv/{name}.csv" for name in sorted(SOURCES)]
    for path in paths:
        if not path.is_file():
            sys.exit(f"{path} is missing; derive the public networks as docs/benchmarks.md says")
    return paths


def real(arguments: argparse.Namespace) -> None:
    speedups = []
    for nodes in (0, 16, 8):
        results, baseline_proven = {}, 0
        for path in networks():
            result = results[path.stem] = plan(path, nodes, SECONDS)
            line = f"  {path.stem}, node limit {nodes}: {result}"
            if nodes and not result.proven:
                line += f"; after 7 s, gap {plan(path, nodes, 7).gap:.1f}%"
            if not arguments.no_baseline and nodes != 8 and (other := baseline(path, nodes)):
                agree(path.stem, result, other.bound, other.cost)
                baseline_proven += 1
                speedups += [other.seconds / result.seconds] if other.seconds > 1 else []
                line += f"; baseline {other.seconds:.2f} s"
            print(line, flush=True)
        times = [result.seconds for name, result in results.items() if name in SNDLIB]
        proven = [result.seconds for result in results.values() if result.proven]
        print(f"node limit {nodes}: {len(proven)} of {len(results)} proven, {sum(s <= 1 for s in proven)} within 1 s"
              + (f", baseline {baseline_proven}" if baseline_proven else "")
              + f"; SNDlib's {len(times)}: median {statistics.median(times):.3f} s, slowest {max(times):.2f} s")
    if speedups:
        print(f"where the baseline needs over 1 s and finishes ({len(speedups)} cases): "
              f"{statistics.geometric_mean(speedups):.0f} times faster")


def weights(_: argparse.Namespace) -> None:
    for label, weight in WEIGHTS.items():
        for nodes in (0, 16):
            results = []
            for path in networks():
                draw = random.Random(path.stem)
                with path.open() as file, tempfile.NamedTemporaryFile("w", suffix=".csv") as copy:
                    rows = [{**row, "weight": str(weight(draw))} for row in csv.DictReader(file)]
                    writer = csv.DictWriter(copy, list(rows[0]))
                    writer.writeheader()
                    writer.writerows(rows)
                    copy.flush()
                    results.append(plan(Path(copy.name), nodes, 5))
            print(f"weights {label}, node limit {nodes}: {sum(result.proven for result in results)} proven in 5 s, "
                  f"median {statistics.median(result.seconds for result in results):.3f} s, "
                  f"worst gap {max(result.gap for result in results):.1f}%", flush=True)


def large(_: argparse.Namespace) -> None:
    """Generated networks, which need no data."""
    for kind, size, nodes, seconds in [("gabriel", 100, 16, 30), ("gabriel", 1000, 16, 2), ("gabriel", 1000, 16, 30),
                                       ("gabriel", 10000, 16, 2), ("gabriel", 10000, 16, 25),
                                       ("gabriel", 1000, 0, 10), ("gabriel", 10000, 0, 30), ("mesh", 30, 0, 10),
                                       ("mesh", 30, 16, 10), ("grid", 30, 0, 10), ("grid", 30, 16, 10)]:
        with tempfile.NamedTemporaryFile(suffix=".csv") as file:
            subprocess.run([str(BUILD / "tests/bin/make_network"), kind, str(size)], check=True, stdout=file)
            result = plan(Path(file.name), nodes, seconds)
        print(f"{kind} {size}, node limit {nodes}: {result}, {result.megabytes:.0f} MB", flush=True)


def main() -> None:
    parts = {part.__name__: part for part in (real, weights, large)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", nargs="?", choices=list(parts), help="by default, all of them")
    parser.add_argument("--no-baseline", action="store_true", help="leave out all rings + HiGHS")
    arguments = parser.parse_args()
    for name in [arguments.part] if arguments.part else parts:
        parts[name](arguments)


if __name__ == "__main__":
    main()
