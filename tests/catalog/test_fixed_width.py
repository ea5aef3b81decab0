"""Numbers at fixed columns are those that Python reads."""

import numpy as np
import pytest

from moidviz.catalog.readers.fixed_width import numbers_in


def read(cells):
    matrix = np.frombuffer("".join(cells).encode(), np.uint8).reshape(len(cells), -1)
    return numbers_in(matrix, 1, matrix.shape[1])


@pytest.mark.parametrize(("width", "decimals"), [(5, 2), (9, 5), (9, 7), (13, 8), (18, 15)])
def test_every_digit_counts(width, decimals):
    numbers = 10 ** np.random.default_rng(0).uniform(-2, width - decimals - 1.01, 2000)
    cells = [f"{number:{width}.{decimals}f}" for number in numbers]
    assert read(cells).tolist() == [float(cell) for cell in cells]


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        (" -1.25", -1.25),
        ("   .25", 0.25),
        ("  1.5 ", 1.5),
        (" 1.125", 1.125),
        ("1 1.25", np.nan),
        ("  1.2x", np.nan),
        ("  1,25", np.nan),
        ("      ", np.nan),
    ],
)
def test_one_odd_cell_leaves_the_others_right(cell, number):
    np.testing.assert_array_equal(read([" 12.50", cell, "100.75"]), [12.5, number, 100.75])
    np.testing.assert_array_equal(read([cell, "100.75"]), [number, 100.75])
