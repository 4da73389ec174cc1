"""The evidence for and against a reading, in points.

A heading that says just what a column is used for gives about 4, and a trait of real plants about 2. Each function
looks at one thing, and gives 0 for the readings that it does not concern.
"""

from mofl.files.guess.judging.evidence import flows, headings, names, steps, volumes

OF_DEPARTMENTS = (
    headings.headings_of_names,
    headings.headings_left_unexplained,
    headings.list_is_about_accounts,
    names.names_recur,
    names.names_are_known,
    names.cells_are_whole,
    names.names_are_single,
    names.names_look_like_places,
    flows.departments_pass_work_on,
    flows.routes_move_on,
    flows.routes_are_alike,
    flows.steps_have_places,
    flows.routes_are_short,
    flows.departments_left_unexplained,
    flows.values_fit_the_form,
    flows.numbers_stand_first,
    flows.columns_are_used,
    flows.role_was_given,
)
"""Whether the reading has found departments, and links between them."""
OF_ROUTES = (
    steps.routes_have_labels,
    steps.groups_are_arbitrary,
    steps.parts_come_and_go,
    steps.steps_rise,
    steps.routes_are_not_joined,
    steps.routes_are_not_cut,
    steps.first_rows_are_steps,
    volumes.volume_is_a_serial_number,
)
"""Whether it makes the right routes of the rows."""
