"""Mutants for tests/mutants.py."""

MUTANTS = {
    "a worded label needs only one column to add up": (
        "_files/tables/totals.py", "is_exact_in_one = near == 2 and",
        "is_exact_in_one = near >= 1 and", "files",
    ),
    "a sheet's numbers keep 17 digits": (
        "_files/grids/sheets.py", "{float(value):.15g}",
        "{float(value):.17g}", "files",
    ),
    "a stale zero is trusted": (
        "_files/grids/sheets.py", "self.computed[position] >= len(indices)",
        "self.computed[position] >= 0", "files",
    ),
}  # fmt: skip
