"""The little linear algebra that placing things takes. A matrix is a list of its columns."""

import math
import operator
from collections.abc import Sequence

Vector = Sequence[float]
Matrix = Sequence[Vector]


def add(*vectors: Vector) -> Vector:
    return [math.fsum(parts) for parts in zip(*vectors)]


def scaled(v: Vector, factor: float) -> Vector:
    return [x * factor for x in v]


def subtract(a: Vector, b: Vector) -> Vector:
    return [x - y for x, y in zip(a, b)]


def dot(a: Vector, b: Vector) -> float:
    return math.fsum(map(operator.mul, a, b))


def cross(a: Vector, b: Vector) -> Vector:
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def unit(v: Vector) -> Vector:
    return scaled(v, 1 / math.sqrt(dot(v, v)))


def rounded(v: Vector, digits: int = 6) -> list[float]:
    """Also hides the last bits of sines and powers, in which C libraries differ."""
    return [round(x, digits) + 0.0 for x in v]


def flattened(m: Matrix, digits: int = 6) -> list[float]:
    return [x for column in m for x in rounded(column, digits)]


def applied(m: Matrix, v: Vector) -> Vector:
    return [dot(row, v) for row in zip(*m)]


def product(a: Matrix, b: Matrix) -> Matrix:
    return [applied(a, column) for column in b]


def rotation(axis: Vector, angle: float) -> Matrix:
    """Three columns, by Rodrigues' formula."""
    k, cosine = unit(axis), math.cos(angle)
    return [add(scaled(v, cosine), scaled(cross(k, v), math.sin(angle)),
                scaled(k, dot(k, v) * (1 - cosine)))
            for v in ([1, 0, 0], [0, 1, 0], [0, 0, 1])]


def placement(turn: Matrix, size: float, position: Vector) -> Matrix:
    return [[*scaled(column, size), 0] for column in turn] + [[*position, 1]]


def view_axes(forward: Vector, up: Vector) -> Matrix:
    """Right, up and backward."""
    back = unit(scaled(forward, -1))
    right = unit(cross(up, back))
    return [right, cross(back, right), back]


def view_matrix(axes: Matrix, eye: Vector) -> Matrix:
    return [[*row, 0] for row in zip(*axes)] + [[*(-dot(axis, eye) for axis in axes), 1]]
