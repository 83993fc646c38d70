"""What the commands do."""

import math
from argparse import Namespace
from typing import Any

import numpy as np

import knapfast
from knapfast._cli import choices, export, inputs
from knapfast._cli.answers import (
    COVER_TERMS,
    KNAPSACK_TERMS,
    Answer,
    Problem,
    Tradeoff,
    choice_terms,
)
from knapfast._cli.progress import solving_progress
from knapfast._cli.reporting import reporting
from knapfast._files import vocabulary
from knapfast._files.tables import Table
from knapfast._files.units import Units
from knapfast._numbers.options import check_options

WITHIN_EPS, BAD_INPUT, LIMIT_MET, INTERRUPTED = 0, 2, 3, 130
CHOICE_VOCABULARIES = {False: vocabulary.GREATEST_CHOICE, True: vocabulary.LEAST_CHOICE}


def run_problem(arguments: Namespace) -> int:
    """Solve, choose from or cover with each instance of the file, and return the exit status."""
    job, status = _Job(arguments), WITHIN_EPS
    questions = job.read(job.terms.limit, job.terms.limit)
    if any(given is None and table.instance.capacity is None for table, given in questions):
        raise ValueError(f"{arguments.file}: the file gives no capacity; add --capacity")
    with reporting(arguments, len(questions) > 1) as report:
        for table, given in questions:
            limit = table.instance.capacity if given is None else given
            answer, interrupted = job.answer(table, limit)
            report(answer)
            if interrupted:
                return INTERRUPTED
            status = max(status, WITHIN_EPS if answer.result.success else LIMIT_MET)
    return status


def run_curve(arguments: Namespace) -> int:
    """Build the curve of each instance of the file, and return the exit status."""
    job = _Job(arguments)
    questions = job.read("max_capacity", "capacity")
    if arguments.plot is not None and len(questions) > 1:
        raise ValueError(f"--plot draws one curve, but the file holds {len(questions)} instances")
    with reporting(arguments, len(questions) > 1) as report:
        for table, given in questions:
            report(job.tradeoff(table, given))
    return WITHIN_EPS


class _Job:
    """The problem that the arguments pose. Faulty ones are refused before any long work."""

    def __init__(self, arguments: Namespace) -> None:
        self.arguments = arguments
        asks_choice = arguments.picks or arguments.minimize or arguments.group_column
        command = arguments.command
        self.is_choice = command == "choose" or (command == "curve" and bool(asks_choice))
        self.terms, self.vocabulary = KNAPSACK_TERMS, vocabulary.KNAPSACK
        if command == "cover":
            self.terms, self.vocabulary = COVER_TERMS, vocabulary.COVER
        elif self.is_choice:
            self.terms = choice_terms(arguments.minimize)
            self.vocabulary = CHOICE_VOCABULARIES[arguments.minimize]
            if arguments.method != "auto":
                raise ValueError("--method is not for a choice curve")
        check_options(arguments.eps, arguments.method, arguments.time_limit, arguments.memory_limit)
        self.picks = choices.Picks.parsed(arguments.picks)
        self.counts, _ = inputs.amount(arguments, "counts", "count", Units(arguments.decimal))

    def read(self, flag: str, role: str) -> list[tuple[Table, Any]]:
        """Each table of the file, with the amount typed for a flag in its units. Prints notes."""
        arguments, questions = self.arguments, []
        export.check_targets(arguments.output, arguments.plot, arguments.file)
        tables = inputs.read_file(arguments, self.vocabulary, self.picks.may_leave_others)
        signed = self.is_choice or arguments.command == "cover"
        for table in tables:
            given, of_given = inputs.amount(arguments, flag, role, table.units, signed)
            doubts = choices.doubts(table, arguments.minimize, arguments.group_column)
            notes = [*table.body.notes, *of_given, *(doubts if self.is_choice else ())]
            inputs.print_notes(notes, table.body.grid.title if len(tables) > 1 else None)
            questions.append((table, given))
        return questions

    def answer(self, table: Table, limit: Any) -> tuple[Answer, bool]:
        """The best set found, and whether Ctrl-C ended the search."""
        problem, interrupted = self._problem(table), False
        function = getattr(knapfast, self.arguments.command)
        with solving_progress(self.arguments.time_limit, self.terms) as progress:
            try:
                result = problem.call(function, limit, progress=progress)
            except KeyboardInterrupt as interrupt:
                if not hasattr(interrupt, "_solution"):
                    raise
                result, interrupted = interrupt._solution, True
        items, copies = result.items, None
        if problem.origins is not None:
            items, copies = np.unique(problem.origins[items], return_counts=True)
        elif self._counts(table) is not None:
            copies = result.x[items]
        return Answer(table, self.terms, limit, result, items, copies), interrupted

    def tradeoff(self, table: Table, end: Any) -> Tradeoff:
        """The curve. With unbounded items, it ends at the file's capacity unless told otherwise."""
        problem = self._problem(table)
        if end is None and np.any(problem.keywords.get("counts") == math.inf):
            end = table.instance.capacity
            if end is None:
                raise ValueError("unbounded items give the curve no end; add --max-capacity")
        function = knapfast.choice_curve if self.is_choice else knapfast.profit_curve
        with solving_progress(self.arguments.time_limit, None) as progress:
            curve = problem.call(function, max_capacity=end, progress=progress)
        return Tradeoff(table, self.terms, curve)

    def _counts(self, table: Table) -> Any:
        return table.instance.counts if self.counts is None else self.counts

    def _problem(self, table: Table) -> Problem:
        arguments, instance = self.arguments, table.instance
        shared = {name: getattr(arguments, name) for name in ("eps", "time_limit", "memory_limit")}
        if self.is_choice:
            problem = choices.problem_of(table, self._counts(table), self.picks)
            problem.keywords.update(shared, minimize=arguments.minimize)
            return problem
        method = {} if arguments.command == "cover" else {"method": arguments.method}
        keywords = shared | method | {"counts": self._counts(table)}
        return Problem(instance.profits, instance.weights, keywords, None)
