from flint import arb, ctx, fmpq, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

from moidviz.core.real_roots import isolate

rationals = st.builds(
    lambda top, bottom, nudge: fmpq(top, bottom) + fmpq(nudge, 2**120),
    st.integers(-5, 5) | st.integers(-(10**18), 10**18),
    st.sampled_from([1, 2, 3, 10**12]),
    st.integers(-2, 2),
)


@given(st.lists(rationals, min_size=1, max_size=12, unique=True), rationals)
def test_known_roots_are_enclosed_once_each(roots, centre):
    polynomial = fmpq_poly([-centre, 1]) ** 2 + fmpq(1, 2**200)  # two roots just off the axis
    for root in roots:
        polynomial *= fmpq_poly([-root, 1])
    with ctx.workprec(400):
        balls = [root.enclosure() for root in isolate(polynomial.numer())]
        assert len(balls) == len(roots)
        for root in roots:
            (ball,) = (ball for ball in balls if ball.overlaps(arb(root)))
            assert ball.is_exact() or ball.rel_accuracy_bits() > 300
