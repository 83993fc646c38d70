"""Mutants for tests/mutants.py."""

MUTANTS = {
    "rounded weights go unchecked": (
        "_numbers/proving.pyx",
        "job.weights.high <=",
        "job.weights.low <=",
        "api",
    ),
    "a tie between rounded profits is called optimal": (
        "_numbers/corners.pyx",
        "DOWN + (job.values.inexact[index] > other)",
        "DOWN",
        "api",
    ),
    "values are rounded against the caller": (
        "_numbers/posing.pyx",
        "&job.values, not minimize,",
        "&job.values, minimize,",
        "api",
    ),
    "the demand is rounded down": (
        "_numbers/proving.pyx",
        "job.capacity.floor + job.capacity.inexact",
        "job.capacity.floor - 1",
        "api",
    ),
    "shortened weights lose their remainders": (
        "_numbers/exact/shortening.py",
        "short_step, rest = 2 * spread + 2,",
        "short_step, rest = 1,",
        "api",
    ),
    "exact bounds fix an option too early": (
        "_numbers/exact/closing.py",
        "np.minimum(slack // np.maximum(cost, 1), room)",
        "np.minimum(slack // (2 * np.maximum(cost, 1)), room)",
        "api",
    ),
    "required copies leave the capacity as it was": (
        "_numbers/posing.pyx",
        "problem.capacity -= weight * copies",
        "problem.capacity -= 0",
        "api",
    ),
    "a part's bound counts one copy too many": (
        "_numbers/rules/ranking.py",
        "(down, best - x + 1)",
        "(down, best - x + 2)",
        "api",
    ),
    "a curve's step is taken to fit": (
        "_numbers/curves/rounded_lookup.py",
        "while step >= 0 and self",
        "while step >= 9 and self",
        "api",
    ),
}
