"""Proves the entries of proved.txt with each of several builds, set by set, and prints their times.

Usage: compare.py BENCHMARKS DLCERT...
"""

import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path


def listed(hints: bool) -> dict[str, list[str]]:
    """The entries that must be proved, by file."""
    sets: dict[str, list[str]] = {}
    entries: list[str] = []
    for line in Path(__file__).with_name("proved.txt").read_text().splitlines():
        need, _, entry = line.partition(" ")
        if line.startswith("["):
            entries = sets.setdefault(line[1:-1], [])
        elif need == "always" or (need == "hints" and hints):
            entries.append(entry)
    return sets


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def prove(program: str, model: Path, entries: list[str], hints: bool) -> tuple[int, float]:
    """How many entries are proved, and in what processor time."""
    options = [word for entry in entries for word in ("--entry", entry)]
    options += ["--jobs", "1", "--json"] + ([] if hints else ["--no-hints"])
    with tempfile.TemporaryDirectory() as folder:
        start = processor_seconds()
        command = [program, "prove", str(model), "-o", folder, *options]
        output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
        seconds = processor_seconds() - start
    return sum(json.loads(row)["status"] == "proved" for row in output.splitlines()), seconds


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    folder, programs = Path(sys.argv[1]), sys.argv[2:]
    totals = [0.0] * len(programs)
    for hints in (True, False):
        for name, entries in listed(hints).items():
            results = [prove(program, folder / name, entries, hints) for program in programs]
            totals = [total + seconds for total, (_, seconds) in zip(totals, results, strict=True)]
            cells = [f"{count:4}/{len(entries):<4}{seconds:6.1f} s" for count, seconds in results]
            print(f"{name:14}{'hints' if hints else 'none':6}", *cells, flush=True)
    print(f"{'total':20}", *(f"{total:15.1f} s" for total in totals))


if __name__ == "__main__":
    main()
