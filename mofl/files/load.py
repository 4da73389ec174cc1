"""Opening files as a problem in one call. To let the user correct the reading first, see reader.py."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from mofl.files.assemble.options import Pair
from mofl.files.cells.values import checked_decimal
from mofl.files.flagged_files import FlaggedFiles
from mofl.files.guess.pointing import Pointing, quoted, split_pointing
from mofl.files.parse.settings import parse_matches
from mofl.files.project.project_file import project_from_json
from mofl.files.raw.sources import File, Source, open_source
from mofl.files.tables import SIZE_COLUMNS, Choices, Role, Table
from mofl.model.checks import InputError, checked_choice
from mofl.model.geometry import Place
from mofl.model.objective import RatingScale
from mofl.model.problem import Problem
from mofl.model.project import Project

__all__ = ["Source", "load_problem", "load_project"]

Files = File | Sequence[File] | None
_Given = list[tuple[Pointing, Role | None]]
"""Files, each with the role that it was given for."""
_FILE_ROLES: tuple[Role, ...] = ("flow", "closeness", "unit_cost", "distance", "floor", "areas", "building", "rules")


def _several(files: Files) -> Sequence[File]:
    return [files] if isinstance(files, str | os.PathLike | Source) else files or ()


def _open_main_file(file: File | None) -> tuple[Project | None, _Given]:
    """The main file is a project to build on, or else one more file of tables, with no role."""
    if file is None:
        return None, []
    main = split_pointing(file)
    if (source := open_source(main.file)).is_project and not main.cells:
        return project_from_json(source.data, source.name), []
    return None, [(main._replace(file=source), None)]


def _roles_replaced_by(options: Mapping[str, Any]) -> set[Role]:
    """The roles of the main file's tables that a site or a grid takes the place of."""
    replaced: set[Role] = set()
    if options.get("site") is not None:
        replaced |= {"distance", "floor", "site"}
    if options.get("grid") is not None:
        replaced |= {"distance", "site", "building"}
    return replaced


def _needs_site(given: _Given, tables: Sequence[Table]) -> bool:
    """Whether sizes were asked for and found. Those that merely stand in the main file may go unused."""
    has_sizes = any(table.role == "areas" and SIZE_COLUMNS & {*table.columns} for table in tables)
    return has_sizes and any(role == "areas" for _, role in given)


def load_project(
    file: File | None = None,
    *,
    decimal: str | None = None,
    matches: Mapping[str, str] | Sequence[str] = (),
    hidden: str | None = None,
    backdrop: File | None = None,
    **options: Any,
) -> Project:
    """As `load_problem`, but with the weights, layouts and scenarios that a project file or workbook holds."""
    checked_choice(hidden or "skip", ("skip", "read"), "What to do with hidden rows and columns")
    mark, read_hidden = checked_decimal(decimal), hidden == "read"
    base, given = _open_main_file(file)
    given += [(split_pointing(path), role) for role in _FILE_ROLES for path in _several(options.pop(role, None))]
    files = FlaggedFiles(given, base.problem.departments if base else (), read_hidden)
    tables = files.tables(_roles_replaced_by(options))
    decimals = tuple((book.name, mark) for book in files.reader.books if mark)
    choices = Choices(tuple(tables), parse_matches(matches or ()), decimals, read_hidden)
    if hidden is None and files.reader.hidden(choices):
        files.notes.append("Some rows or columns are hidden. To count them, give --hidden read.")
    try:
        project = files.reader.build(
            choices, base, add=True, notes=files.notes, needs_site=_needs_site(given, tables), quote=quoted, **options
        )
    except InputError as error:
        raise files.explained(error) from None
    return project if backdrop is None else _with_backdrop(project, backdrop)


def _with_backdrop(project: Project, file: File) -> Project:
    from mofl.files.backdrop.load import open_backdrop  # its libraries are slow to import

    problem = project.problem
    opened = open_backdrop(file, problem.floor.size)
    return project.replace(problem=problem.replace(backdrop=opened.backdrop, notes=(*problem.notes, *opened.notes)))


def load_problem(
    file: File | None = None,
    *,
    flow: Files = (),
    closeness: Files = (),
    unit_cost: File | None = None,
    distance: File | None = None,
    floor: Files = None,
    areas: Files = None,
    building: File | None = None,
    rules: File | None = None,
    backdrop: File | None = None,
    grid: tuple[int, int] | str | None = None,
    cell: Pair | None = None,
    site: Pair | None = None,
    metric: str | None = None,
    module: float | None = None,
    storey_cost: float | None = None,
    rates: Pair | None = None,
    pairs_once: bool | None = None,
    pins: Mapping[str, Place] | Sequence[str] = (),
    scale: str | RatingScale | None = None,
    closeness_by: str | None = None,
    decimal: str | None = None,
    matches: Mapping[str, str] | Sequence[str] = (),
    hidden: str | None = None,
) -> Problem:
    """Read a problem from spreadsheets, text files, a QAPLIB file or a project file.

    To read only some cells of any file, give ``"FILE::RANGE"``, as in ``"plant.xlsx::Tab 1!C4:H9"``. For a list,
    ``"FILE::RANGE::COLUMNS"`` also says what each column holds, as in ``"sizes.csv::B13:D17::area,-,department"``.

    Parameters
    ----------
    file : path, optional
        A project file, a QAPLIB file, or a workbook or text file with any tables in it. The flow and closeness
        charts of the other files add to its own. A floor, pins and settings replace its own.
    flow, closeness : path or sequence of paths, optional
        From-to charts, lists of pairs, routings and their demand; and closeness ratings.
    unit_cost : path, optional
        A chart that multiplies the flows.
    distance : path, optional
        A distance chart, as the floor.
    floor : path or sequence of paths, optional
        A floor plan, or one for each storey from the ground up.
    areas : path or sequence of paths, optional
        Lists of departments, with their sizes, limits, moving costs and places today.
    building, rules : path, optional
        A site's blocked floor, aisles and zones; and the rules that must hold between departments.
    backdrop : path, optional
        A DXF, PDF or picture to draw under the plan, fitted to the floor. ``"plan.pdf::2"`` is its second page.
    grid, cell, site : pair of numbers or str, optional
        The rows and columns of a grid, the width and depth of its cells, or the width and height of a site, as
        ``(3, 4)`` or ``"3x4"``. With no floor at all, the squarest grid that holds the departments is used.
    metric : {"rectilinear", "euclidean", "walking", "aisles"}, optional
        "walking" is for grids, and "aisles" for sites.
    module : float, optional
        On a site, every wall lies on a multiple of this length.
    storey_cost : float, optional
        The distance that one storey up or down counts as. By default, the longer side of a cell.
    rates : pair of numbers or str, optional
        What a load costs between cells that touch, and between any others, as ``(1, 2)`` or ``"1,2"``.
    pairs_once : bool, optional
        Count each pair of a symmetric chart once.
    pins : mapping or sequence of str, optional
        Places that departments must have, as ``{"Dock": (1, 3)}`` or ``["Dock=1,3"]``.
    scale : str or RatingScale, optional
        "default", "aldep", or the values of A, E, I, O, U and X.
    closeness_by : {"distance", "adjacency", "adjacency-corners"}, optional
    decimal : {".", ","}, optional
        The decimal mark, where a file does not show what 1,200 means.
    matches : mapping or sequence of str, optional
        Other names of departments, as ``{"Weld": "Welding"}`` or ``["Weld=Welding"]``. A name matched to itself
        is a department of its own, however like another it looks.
    hidden : {"skip", "read"}, optional
        Whether a workbook's hidden rows and columns count. By default they do not.

    Returns
    -------
    Problem
        Its `notes` say what was assumed, what was left out, and what looks unlikely.

    Raises
    ------
    InputError
        If the files cannot be read or do not fit together. The message gives the place, the cause and a remedy.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import mofl
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "trips.csv")
    ...     _ = path.write_text("Van,Naar,Mei,Juni\\nDock,Saw,12,15\\nSaw,Paint,8,9\\n")
    ...     problem = mofl.load(flow=f"{path}::A2:D3::from,to,-,amount", grid="1x3")
    >>> problem.departments, float(problem.objectives[0].matrix.sum())
    (('Dock', 'Saw', 'Paint'), 24.0)
    """
    return load_project(**locals()).problem
