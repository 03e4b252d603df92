#!/usr/bin/env python3
"""Prints the tangential roundabout manoeuvre for N aircraft as a .kyx archive."""

import argparse
from collections.abc import Iterable
from itertools import combinations


def lines(items: Iterable[str], separator: str, indent: int) -> str:
    return (separator + "\n" + " " * indent).join(items)


def flight(i: int, rate: str) -> str:
    return f"x{i}' = u{i}, y{i}' = v{i}, u{i}' = -{rate}*v{i}, v{i}' = {rate}*u{i}"


def entry(count: int) -> str:
    fleet = range(1, count + 1)
    pairs = [f"(x{i} - x{j})^2 + (y{i} - y{j})^2 >= p^2" for i, j in combinations(fleet, 2)]
    positions = [f"{axis}{i}" for i in fleet for axis in "xy"]
    apart = f"apart({', '.join(positions)})"
    tangent = [f"u{i} = -w*(y{i} - cy) & v{i} = w*(x{i} - cx)" for i in fleet]
    return f"""\
/* Written by roundabout.py, after Platzer, Logical Analysis of Hybrid Systems, Figs. 8.6 and 8.9 (AC1).
   Repair: Fig. 8.9 swaps the indices in the entry of all aircraft but the first, and circles with a
   different rate for each. */
ArchiveEntry "Roundabout with {count} aircraft"
  Description "Aircraft that fly freely while apart, and else circle a common centre, stay p apart.".
  Definitions
    Real p;
    Bool apart({", ".join("Real " + name for name in positions)}) <->
      {lines(pairs, " &", 6)};
  End.
  ProgramVariables
    Real cx, cy, w;
    {lines((f"Real x{i}, y{i}, u{i}, v{i}, w{i};" for i in fleet), "", 4)}
  End.
  Problem
    {apart} -> [{{
      {{
        {" ".join(f"w{i} := *;" for i in fleet)}
        {{{lines((flight(i, f"w{i}") for i in fleet), ",", 9)}
         & {apart}}}
      }}* @invariant({apart})
      w := *; cx := *; cy := *;
      {lines((f"u{i} := -w*(y{i} - cy); v{i} := w*(x{i} - cx);" for i in fleet), "", 6)}
      {{{lines((flight(i, "w") for i in fleet), ",", 7)}
      }} @invariant(
        {lines(tangent, ",", 8)})
    }}* @invariant({apart})]{apart}
  End.
End."""


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("counts", metavar="N", type=int, nargs="+", help="one entry for each N")
    counts = parser.parse_args().counts
    if min(counts) < 2:
        parser.error("a roundabout needs at least 2 aircraft")
    print("\n\n".join(map(entry, counts)))
