"""The search methods by name. Apart from the methods themselves, so that naming one loads no compiler."""

METHODS = {
    "auto": "mofl's search",
    "exact": "Branch and bound",
    "pairwise": "Chen & Sha's heuristic",
    "craft": "CRAFT",
    "corelap": "CORELAP",
    "aldep": "ALDEP",
}
