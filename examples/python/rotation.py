"""Writes a certificate for x^2 + y^2 <= 1 -> [{x'=-y, y'=x}]x^2 + y^2 <= 1.

It follows docs/format.md and docs/rules.md, and uses nothing else of dlcert.

    pip install blake3
    python examples/python/rotation.py > rotation.dlc
    dlcheck rotation.dlc
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from blake3 import blake3


class Word(str):
    """A field that is written without quotes."""


@dataclass(frozen=True)
class Reference:
    line: int
    digest: bytes


Field: TypeAlias = "str | Reference | Sequence[Field]"


def encode(field: Field) -> bytes:
    if isinstance(field, Reference):
        marker, content = b"#", field.digest
    elif isinstance(field, str):
        marker, content = b"w" if isinstance(field, Word) else b"t", field.encode()
    else:
        return b"(" + b"".join(map(encode, field)) + b")"
    return marker + len(content).to_bytes(8, "little") + content


def show(field: Field) -> str:
    if isinstance(field, Reference):
        return str(field.line)
    if isinstance(field, str):
        return field if isinstance(field, Word) else f'"{field}"'
    return "(" + " ".join(map(show, field)) + ")"


HEADER: list[Field] = [Word("dlcert"), "1", "dL"]
lines: list[str] = [show(HEADER)]


def record(word: str, *rest: Field) -> Reference:
    fields = [Word(word), *rest]
    lines.append(show(fields))
    return Reference(len(lines), blake3(encode(fields)).digest())


def step(left: Field, right: Field, premises: Field, rule: str, *rest: Field) -> Reference:
    return record("step", left, right, premises, Word(rule), *rest)


RIGHT = Word("right")
x, y, true = record("var", "x"), record("var", "y"), record("true")
zero, one, two = (record("num", digit) for digit in "012")
minus_y = record("neg", y)
radius = record("add", record("pow", x, "2"), record("pow", y, "2"))
inside = record("<=", radius, one)
goal = record("box", record("ode", ["x", minus_y, "y", x], true), inside)
statement = record("imply", inside, goal)


def square_rate(base: Reference, rate: Reference) -> Reference:
    """The Lie derivative of base^2, in the exact form that the rules give it."""
    return record("mul", record("mul", two, record("pow", base, "1")), rate)


# The Darboux rule with cofactor 0, for p = 1 - (x^2 + y^2).
rate = record("sub", zero, record("add", square_rate(x, minus_y), square_rate(y, x)))
bounded = record(">=", rate, record("mul", zero, record("sub", one, radius)))
premises = [
    step([inside], [inside], [], "identity", inside),
    step([], [true], [], "decompose", RIGHT, true),
    # If the bound were false, a term that expands to 0 would be positive.
    step([], [bounded], [], "arithmetic", record("hypothesis", RIGHT, bounded)),
]
kept = step([inside], [goal], premises, "darboux", goal, zero)
proof = step([], [statement], [kept], "decompose", RIGHT, statement)

root: list[Field] = [Word("proves"), "Rotation", statement, proof]
lines.append(show([*root, blake3(encode([HEADER, root])).hexdigest()]))
print("\n".join(lines))
