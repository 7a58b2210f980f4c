import pickle

from schedcheck import Piece, Schedule


def test_a_piece_with_a_machine_is_still_three_values():
    piece = Piece("A", 0, 2, machine=2)
    assert tuple(piece) == ("A", 0, 2) == Piece("A", 0, 2)
    assert piece != Piece("A", 0, 2, machine=1)
    assert piece._replace(end=3).machine == pickle.loads(pickle.dumps(piece)).machine == 2


def test_machines_read_back_and_are_written_only_where_given():
    schedule = Schedule((Piece("A", 0, 2, 2), Piece("B", 2, 3)))
    rows = schedule.to_dict()["schedule"]
    assert [row.get("machine") for row in rows] == [2, None]
    assert "machine" not in rows[1]
    assert Schedule.from_dict(schedule.to_dict()) == schedule
