"""What the commands do."""

import math
from argparse import Namespace
from typing import Any

import numpy as np

import knapfast
from knapfast._cli import answers, choices, export, inputs
from knapfast._cli.answers import Found, Matched, Solved, Tradeoff
from knapfast._cli.progress import solving_progress
from knapfast._cli.reporting import reporting
from knapfast._files import vocabulary
from knapfast._files.tables import Table
from knapfast._files.units import Units
from knapfast._model.native import check_options

WITHIN_EPS, BAD_INPUT, LIMIT_MET, INTERRUPTED = 0, 2, 3, 130
CHOICE_VOCABULARIES = {False: vocabulary.GREATEST_CHOICE, True: vocabulary.LEAST_CHOICE}
KINDS = {
    "cover": (answers.COVER_TERMS, vocabulary.COVER),
    "match": (answers.MATCH_TERMS, vocabulary.LEDGER),
}


def run(arguments: Namespace) -> int:
    """Run the command on each instance of the file, and return the exit status."""
    job, status = _Job(arguments), WITHIN_EPS
    questions = job.read()
    if arguments.plot is not None and len(questions) > 1:
        raise ValueError(f"--plot draws one curve, but the file holds {len(questions)} instances")
    method = {"curve": job.tradeoff, "match": job.match}.get(arguments.command, job.answer)
    with reporting(arguments, len(questions) > 1) as report:
        for table, limit in questions:
            report(found := method(table, limit))
            if job.is_interrupted:
                return INTERRUPTED
            if not (isinstance(found, Tradeoff) or found.result.success):
                status = LIMIT_MET
    return status


class _Job:
    """The problem that the arguments pose. Faulty ones are refused before any long work."""

    def __init__(self, arguments: Namespace) -> None:
        self.arguments, self.is_interrupted = arguments, False
        choice_flags = "picks", "total_picks", "minimize", "group_column"
        asks_choice = any(getattr(arguments, flag) for flag in choice_flags)
        command = arguments.command
        self.is_choice = command == "choose" or (command == "curve" and asks_choice)
        usual = answers.KNAPSACK_TERMS, vocabulary.KNAPSACK
        self.terms, self.vocabulary = KINDS.get(command, usual)
        if self.is_choice:
            self.terms = answers.choice_terms(arguments.minimize)
            self.vocabulary = CHOICE_VOCABULARIES[arguments.minimize]
            if arguments.method != "auto":
                raise ValueError("--method is not for a choice curve")
        elif command == "curve" and arguments.required_column:
            raise ValueError("a curve takes --required-column only in a choice; add --picks 0-inf")
        check_options(arguments.eps, arguments.method, arguments.time_limit, arguments.memory_limit)
        self.picks = choices.Picks.parsed(arguments.picks, arguments.total_picks)
        self.counts, _ = inputs.amount(arguments, "counts", "count", Units(arguments.decimal))

    def read(self) -> list[tuple[Table, Any]]:
        """Each table of the file with its capacity, demand or total. Prints the notes."""
        arguments, role, questions = self.arguments, self.terms.limit, []
        export.check_targets(arguments.output, arguments.plot, arguments.file)
        tables = inputs.read_file(arguments, self.vocabulary, self.picks.may_leave_others)
        flag = "max_capacity" if arguments.command == "curve" else role
        signed = self.terms != answers.KNAPSACK_TERMS
        for table in tables:
            given, of_given = inputs.amount(arguments, flag, role, table.units, signed)
            doubts = choices.doubts(table, arguments.minimize, arguments.group_column)
            notes = [*table.body.notes, *of_given, *(doubts if self.is_choice else ())]
            inputs.print_notes(notes, table.body.grid.title if len(tables) > 1 else None)
            if given is None and flag == "capacity" and (given := table.instance.capacity) is None:
                raise ValueError(f"{arguments.file}: the file gives no capacity; add --capacity")
            questions.append((table, given))
        return questions

    def answer(self, table: Table, limit: Any) -> Found:
        """The best set found."""
        arguments, instance, keywords = self.arguments, table.instance, self._keywords(table)
        keywords |= {"required": instance.required, "runners_up": arguments.runners_up or 0}
        keywords |= {"lightest": True} if arguments.lightest else {}
        result = self._call(
            arguments.command, instance.profits, instance.weights, limit, **keywords
        )
        has_copies = self._counts(table) is not None
        return Solved(table, self.terms, limit, result, has_copies, arguments.runners_up)

    def match(self, table: Table, total: Any) -> Found:
        """The matches found."""
        arguments, counts = self.arguments, self._counts(table)
        tolerance, notes = inputs.amount(arguments, "tolerance", "tolerance", table.units)
        inputs.print_notes(notes if tolerance else (), None)
        keywords = {"counts": counts, "max_items": arguments.max_items, "limit": arguments.limit}
        result = self._call("match", table.instance.weights, total, tolerance=tolerance, **keywords)
        return Matched(table, total, tolerance, arguments.max_items, result, counts is not None)

    def tradeoff(self, table: Table, end: Any) -> Found:
        """The curve. With unbounded items, it ends at the file's capacity unless told otherwise."""
        instance, keywords = table.instance, self._keywords(table)
        is_unbounded = np.any(keywords["counts"] == math.inf) and not (
            self.is_choice and self.picks.is_bounded
        )
        if end is None and is_unbounded and (end := instance.capacity) is None:
            raise ValueError("unbounded items give the curve no end; add --max-capacity")
        keywords |= {} if instance.required is None else {"required": instance.required}
        name = "choice_curve" if self.is_choice else "profit_curve"
        curve = self._call(name, instance.profits, instance.weights, max_capacity=end, **keywords)
        return Tradeoff(table, self.terms, curve)

    def _call(self, name: str, *columns: Any, **keywords: Any) -> Any:
        """What a public function returns, or what it had found when Ctrl-C came."""
        arguments = self.arguments
        limits = {"time_limit": arguments.time_limit, "memory_limit": arguments.memory_limit}
        terms = None if arguments.command == "curve" else self.terms
        with solving_progress(arguments.time_limit, terms) as progress:
            try:
                return getattr(knapfast, name)(*columns, **keywords, **limits, progress=progress)
            except KeyboardInterrupt as interrupt:
                if terms is None or not hasattr(interrupt, "_solution"):
                    raise
                self.is_interrupted = True
                return interrupt._solution

    def _counts(self, table: Table) -> Any:
        return table.instance.counts if self.counts is None else self.counts

    def _keywords(self, table: Table) -> dict[str, Any]:
        arguments = self.arguments
        shared = {"eps": arguments.eps, "counts": self._counts(table)}
        if self.is_choice:
            return shared | self.picks.keywords(table) | {"minimize": arguments.minimize}
        return shared | ({} if arguments.command == "cover" else {"method": arguments.method})
