"""Times SciPy's FAQ. Arguments: for each pair, two edge files and the node count. Prints for each: seconds, 1, and φ."""
import sys
import time

import numpy as np
from scipy.optimize import quadratic_assignment


def read(path: str, order: int) -> np.ndarray:
    edges = np.loadtxt(path, dtype=int)
    matrix = np.zeros((order, order))
    matrix[edges[:, 0], edges[:, 1]] = matrix[edges[:, 1], edges[:, 0]] = 1
    return matrix


for place in range(1, len(sys.argv), 3):
    first, second = (read(path, int(sys.argv[place + 2])) for path in sys.argv[place:place + 2])
    started = time.process_time()
    result = quadratic_assignment(first, second, method="faq", options={"maximize": True, "rng": 1})
    print(time.process_time() - started, 1, 1 - 2 * result.fun / (first.sum() + second.sum()))
