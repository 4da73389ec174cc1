"""Block plans: layouts of departments of unequal area on a rectangular site."""

from mofl.search.blockplan.exchange import exchanged
from mofl.search.blockplan.front import efficient_plans
from mofl.search.blockplan.limits import faults, is_feasible
from mofl.search.blockplan.scores import sample_costs
from mofl.search.blockplan.single import best_plan, improved

__all__ = ["best_plan", "efficient_plans", "exchanged", "faults", "improved", "is_feasible", "sample_costs"]
