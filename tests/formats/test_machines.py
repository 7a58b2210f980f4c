import pytest

import schedcheck as sc
from schedcheck.formats.describing import describe_schedule
from schedcheck.formats.gantt_lanes import bands
from schedcheck.formats.output import write_records
from schedcheck.formats.tables.notation import FORM
from schedcheck.formats.tables.schedules import write_schedule_table
from schedcheck.verification.catalogue import parse_instance
from schedcheck.verification.solving.evaluating import as_schedule

INSTANCE = {"problem": "P3||Cmax", "jobs": [{"p": 3}, {"p": 2}, {"p": 2}]}
SCHEDULE = sc.Schedule((sc.Piece("J1", 0, 3, 3), sc.Piece("J2", 0, 2, 1), sc.Piece("J3", 2, 4, 1)))


@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "plan.xlsx"])
def test_machines_survive_a_file(tmp_path, name):
    if name.endswith("json"):
        write_records(tmp_path / name, [SCHEDULE.to_dict() | {"problem": "P3 // C_max"}])
    else:
        write_schedule_table(SCHEDULE, FORM, tmp_path / name)
    assert as_schedule(parse_instance(INSTANCE), tmp_path / name) == SCHEDULE
    assert sc.evaluate(INSTANCE, tmp_path / name) == 4


def test_machines_as_people_name_them(tmp_path):
    file = tmp_path / "plan.csv"
    file.write_text("Machine,job,start,end\nM3,J1,0,3\nmachine 1,J2,0,2\n1,J3,2,4\n")
    assert as_schedule(parse_instance(INSTANCE), file) == SCHEDULE
    file.write_text("machine,job,start,end\n0,J1,0,3\n")
    with pytest.raises(sc.InputError, match=r"row 2, column machine: .* counted from 1"):
        sc.evaluate(INSTANCE, file)


def test_the_screen_lists_machine_by_machine():
    assert [line.split() for line in describe_schedule(SCHEDULE)] == [
        ["job", "start", "end", "machine"],
        ["J2", "0", "2", "1"],
        ["J3", "2", "4", "1"],
        ["J1", "0", "3", "3"],
    ]


def test_a_chart_has_a_lane_per_machine():
    figure = sc.gantt(INSTANCE, SCHEDULE)
    (axes,) = figure.axes
    lanes = {label.get_text(): label.get_position()[1] for label in axes.get_yticklabels()}
    assert lanes == {"M1": 2.5, "M2": 1.5, "M3": 0.5}
    jobs = {text.get_text(): text.get_position()[1] for text in axes.texts}
    assert (jobs["J1"], jobs["J2"], jobs["J3"]) == (0.5, 2.5, 2.5)
    assert not figure.legends
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_only_one_machines_pieces_overlap():
    clash = sc.Schedule((*SCHEDULE.pieces[:2], sc.Piece("J3", 1, 3, 1)))
    found = {band.label: list(band.overlaps()) for band in bands(clash, 3)}
    assert found == {"M1": [(1, 2)], "M2": [], "M3": []}
