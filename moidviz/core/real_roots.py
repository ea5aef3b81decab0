"""The real roots of an integer polynomial, isolated by continued fractions and Descartes' rule.

Arb's own root finder follows all complex roots, and slows a hundredfold on the clusters that
symmetric pairs produce, all in one call that no other thread can interrupt. This is the method of
Vincent, Akritas and Strzeboński, whose steps are short and whose cost hardly depends on clusters.
"""

from itertools import pairwise
from typing import Any, NamedTuple

from flint import arb, arb_poly, ctx, fmpz, fmpz_poly

Polynomial = Any  # flint.fmpz_poly
_GUARD_BITS = 16  # of the working precision, given up to make a sign certain


class IsolatedRoot(NamedTuple):
    """The number (ax + b)/(cx + d), where x is the one non-negative root of ``polynomial``."""

    polynomial: Polynomial
    a: int
    b: int
    c: int
    d: int

    def enclosure(self) -> Any:
        """A ball that holds the root, about as narrow as the working precision allows."""
        x = _positive_root(self.polynomial) if self.polynomial[0] else arb(0)
        return (self.a * x + self.b) / (self.c * x + self.d)

    def shifted(self, by: int) -> "IsolatedRoot":
        """Substitute x + by for x."""
        polynomial, a, b, c, d = self
        return IsolatedRoot(polynomial(fmpz_poly([by, 1])), a, a * by + b, c, c * by + d)

    def stretched(self, by: int) -> "IsolatedRoot":
        """Substitute x · by for x."""
        polynomial, a, b, c, d = self
        return IsolatedRoot(polynomial(fmpz_poly([0, by])), a * by, b, c * by, d)

    def inverted(self) -> "IsolatedRoot":
        """Substitute 1/x for x."""
        polynomial, a, b, c, d = self
        return IsolatedRoot(fmpz_poly(polynomial.coeffs()[::-1]), b, a, d, c)

    def past_zero(self) -> "IsolatedRoot":
        """Divide out a root at x = 0, if there is one."""
        return (
            self if self.polynomial[0] else self._replace(polynomial=self.polynomial.right_shift(1))
        )


def isolate(polynomial: Polynomial) -> list[IsolatedRoot]:
    """Every real root of a polynomial that has no repeated root."""
    whole = IsolatedRoot(polynomial, 1, 0, 0, 1)
    pending, roots = [whole, whole.past_zero().stretched(-1)], []
    while pending:
        part = pending.pop()
        if not part.polynomial[0]:
            roots.append(part)
            part = part.past_zero()
        coefficients = part.polynomial.coeffs()
        signs = [c > 0 for c in coefficients if c]
        changes = sum(a != b for a, b in pairwise(signs))
        if changes == 1:
            roots.append(part)
        elif changes and (floor := _log2_below_roots(coefficients)) >= 0:
            pending.append(part.stretched(2**floor).shifted(1))
        elif changes:
            pending += [part.shifted(1), part.inverted().shifted(1).past_zero()]
    return roots


def _log2_below_roots(coefficients: list[Any]) -> int:
    """An n with 2ⁿ below every positive root (Kioustelidis 1986)."""
    positive, size = coefficients[0] > 0, coefficients[0].bit_length() - 1
    return -1 + min(
        (size - c.bit_length()) // power
        for power, c in enumerate(coefficients)
        if c and (c > 0) != positive
    )


def _positive_root(polynomial: Polynomial) -> Any:
    """The root of a polynomial with one change of sign, which is always well conditioned."""
    coefficients = polynomial.coeffs()
    value = arb_poly([arb(c) * 1 for c in coefficients])  # the product rounds to working precision
    slope, starts_positive = value.derivative(), coefficients[0] > 0
    low = arb(2) ** _log2_below_roots(coefficients)
    high = arb(2) ** -_log2_below_roots(coefficients[::-1])
    while high > 1.01 * low:
        middle = (low * high).sqrt().mid()
        low, high = (middle, high) if (value(middle) > 0) == starts_positive else (low, middle)
    x = low
    for _ in range(ctx.prec.bit_length()):
        x = (x - value(x) / slope(x)).mid()
    margin = x / fmpz(2) ** (ctx.prec - _GUARD_BITS)
    below, above = (x - margin).mid(), (x + margin).mid()
    return below.union(above) if below > 0 and value(below) * value(above) < 0 else arb("nan")
