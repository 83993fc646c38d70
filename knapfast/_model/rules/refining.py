"""Goes on from a model's first result to its runners-up and its lightest answer."""

from knapfast._model.native import Call, Model
from knapfast._model.results.endings import Status
from knapfast._model.rules.lightening import lighten
from knapfast._model.rules.ranking import Ranking
from knapfast._model.rules.standings import ResultType, Standings
from knapfast._runtime.native import Halted


def refine(
    call: Call, model: Model, first: ResultType, lightest: bool, runners_up: int
) -> ResultType:
    """The result of the whole call. An error that ends it is left in the call's limits."""
    if not first.success:
        return first
    standings, limits, ending = Standings(call, model, first, runners_up + 1), call.limits, None
    call.report_by(lambda *_: standings.figures())
    try:
        if runners_up:
            Ranking(standings).run()
        if lightest:
            lighten(standings)
    except (Halted, KeyboardInterrupt, MemoryError) as error:
        limits.record(error)
        ending = Status("stopped" if limits.reason in ("raised", None) else limits.reason)
    return standings.results(type(first), ending, lightest)
