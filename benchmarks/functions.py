"""The standard test functions of Dixon and Szego, and a narrow well. `m` supplies exp and cos."""

import numpy as np

HARTMANN_3 = (
    [[3, 10, 30], [0.1, 10, 35], [3, 10, 30], [0.1, 10, 35]],
    [[3689, 1170, 2673], [4699, 4387, 7470], [1091, 8732, 5547], [381, 5743, 8828]],
)
HARTMANN_6 = (
    [[10, 3, 17, 3.5, 1.7, 8], [0.05, 10, 17, 0.1, 8, 14],
     [3, 3.5, 1.7, 10, 17, 8], [17, 8, 0.05, 10, 0.1, 14]],
    [[1312, 1696, 5569, 124, 8283, 5886], [2329, 4135, 8307, 3736, 1004, 9991],
     [2348, 1451, 3522, 2883, 3047, 6650], [4047, 8828, 8732, 5743, 1091, 381]],
)  # fmt: skip
WELLS = [
    ([4, 4, 4, 4], 0.1), ([1, 1, 1, 1], 0.2), ([8, 8, 8, 8], 0.2), ([6, 6, 6, 6], 0.4),
    ([3, 7, 3, 7], 0.4), ([2, 9, 2, 9], 0.6), ([5, 5, 3, 3], 0.3), ([8, 1, 8, 1], 0.7),
    ([6, 2, 6, 2], 0.5), ([7, 3.6, 7, 3.6], 0.5),
]  # fmt: skip


def camel(x, m=np):
    return (4 - 2.1 * x[0] ** 2 + x[0] ** 4 / 3) * x[0] ** 2 + x[0] * x[1] + (4 * x[1] ** 2 - 4) * x[1] ** 2


def branin(x, m=np):
    valley = x[1] - 5.1 / (4 * np.pi**2) * x[0] ** 2 + 5 / np.pi * x[0] - 6
    return valley**2 + 10 * (1 - 1 / (8 * np.pi)) * m.cos(x[0]) + 10


def goldstein_price(x, m=np):
    a, b = x
    first = 1 + (a + b + 1) ** 2 * (19 - 14 * a + 3 * a**2 - 14 * b + 6 * a * b + 3 * b**2)
    return first * (30 + (2 * a - 3 * b) ** 2 * (18 - 32 * a + 12 * a**2 + 48 * b - 36 * a * b + 27 * b**2))


def hartmann(x, m=np):
    rows = zip([1, 1.2, 3, 3.2], *(HARTMANN_3 if len(x) == 3 else HARTMANN_6), strict=True)
    return -sum(c * m.exp(-sum(a[i] * (x[i] - p[i] / 1e4) ** 2 for i in range(len(x)))) for c, a, p in rows)


def shekel(count):
    return lambda x, m=np: -sum(1 / (sum((x[i] - a[i]) ** 2 for i in range(4)) + c) for a, c in WELLS[:count])


def needle(x, m=np):
    return 0.01 * x[0] ** 2 - 2 * m.exp(-(((x[0] - 7.3217) / 0.005) ** 2))


# Each with its box and its known minimum.
FUNCTIONS = {
    "six-hump camel": (camel, [(-3, 3), (-2, 2)], -1.031628),
    "Branin": (branin, [(-5, 10), (0, 15)], 0.397887),
    "Goldstein-Price": (goldstein_price, [(-2, 2)] * 2, 3),
    "Hartmann 3": (hartmann, [(0, 1)] * 3, -3.86278),
    "Hartmann 6": (hartmann, [(0, 1)] * 6, -3.32237),
    "Shekel 5": (shekel(5), [(0, 10)] * 4, -10.1532),
    "Shekel 7": (shekel(7), [(0, 10)] * 4, -10.40294),
    "Shekel 10": (shekel(10), [(0, 10)] * 4, -10.53641),
    "narrow well": (needle, [(-10, 10)], -1.463927),
}
