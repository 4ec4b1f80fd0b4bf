"""Times SciPy on the square matrix of 64-bit integers that standard input holds.

Prints the median seconds of linear_sum_assignment alone, then each row's column.
"""

import math
import statistics
import sys
import time

import numpy
from scipy.optimize import linear_sum_assignment  # type: ignore

RUNS = 9


def main() -> None:
    cells = numpy.frombuffer(sys.stdin.buffer.read(), dtype=numpy.int64)
    costs = cells.reshape(math.isqrt(cells.size), -1).astype(numpy.float64)
    seconds = []
    for _ in range(RUNS):
        start = time.perf_counter()
        _, columns = linear_sum_assignment(costs)
        seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds), *columns)


if __name__ == "__main__":
    main()
