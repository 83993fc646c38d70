"""Mutants for tests/mutants.py."""

MUTANTS = {
    "rounded weights go unchecked": (
        "_model/certify/proving.pxi",
        "job.weights.high <=",
        "job.weights.low <=",
        "model",
    ),
    "a tie between rounded profits is called optimal": (
        "_model/certify/corners.pxi",
        "DOWN + (job.values.inexact[index] > other)",
        "DOWN",
        "model",
    ),
    "values are rounded against the caller": (
        "_model/scaling/posing.pxi",
        "&job.values, not minimize,",
        "&job.values, minimize,",
        "model",
    ),
    "the demand is rounded down": (
        "_model/certify/proving.pxi",
        "job.capacity.floor + job.capacity.inexact",
        "job.capacity.floor - 1",
        "model",
    ),
    "shortened weights lose their remainders": (
        "_model/certify/shortening.py",
        "short_step, rest = 2 * spread + 2,",
        "short_step, rest = 1,",
        "model",
    ),
    "exact bounds fix an option too early": (
        "_model/certify/closing.py",
        "np.minimum(slack // np.maximum(cost, 1), room)",
        "np.minimum(slack // (2 * np.maximum(cost, 1)), room)",
        "model",
    ),
    "required copies leave the capacity as it was": (
        "_model/scaling/posing.pxi",
        "problem.capacity -= weight * copies",
        "problem.capacity -= 0",
        "api/test_rules.py",
    ),
    "a part's bound counts one copy too many": (
        "_model/rules/ranking.py",
        "(down, best - x + 1)",
        "(down, best - x + 2)",
        "api/test_rules.py",
    ),
    "a curve's step is taken to fit": (
        "_model/curves/rounded_lookup.py",
        "while step >= 0 and self",
        "while step >= 9 and self",
        "model",
    ),
}
