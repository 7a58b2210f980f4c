import schedcheck as sc


def drawn_setups(figure):
    boxes = [path.get_extents() for path in figure.axes[0].collections[-1].get_paths()]
    return [(box.x0, box.x1) for box in boxes]


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_a_setup_stands_before_its_job_on_its_machine():
    setups = [[0, 9, 9], [9, 0, 9], [2, 9, 0]]
    instance = {"problem": "P2|sij|Cmax", "setups": setups, "jobs": [{"p": 1}] * 3}
    pieces = sc.Piece("J3", 0, 1, 1), sc.Piece("J2", 1, 2, 2), sc.Piece("J1", 5, 6, 1)
    figure = sc.gantt(instance, sc.Schedule(pieces))
    assert drawn_setups(figure) == [(3, 5)]
    assert legend(figure) == ["setup"]


def test_each_serial_batch_has_one_setup():
    instance = {"problem": "1|s-batch|Cmax", "setup": 2, "jobs": [{"p": 1}] * 3}
    pieces = sc.Piece("J1", 2, 4), sc.Piece("J2", 2, 4), sc.Piece("J3", 7, 8)
    assert drawn_setups(sc.gantt(instance, sc.Schedule(pieces))) == [(0, 2), (5, 7)]


def test_each_job_has_a_row_with_its_dates():
    jobs = [{"p": 2, "r": 3, "d": 4, "deadline": 900}, {"p": 1, "r": 1, "d": 7, "deadline": 8}]
    instance = {"problem": "1|rj,deadline|Lmax", "jobs": jobs}
    figure = sc.gantt(instance, sc.Schedule((sc.Piece("J1", 3, 5), sc.Piece("J2", 1, 2))))
    rows = figure.axes[1]
    assert [label.get_text() for label in rows.get_yticklabels()] == ["J2", "J1"]
    dates = dict(zip(legend(figure), (list(line.get_xdata()) for line in rows.lines), strict=True))
    assert dates == {"release date": [1, 3], "due date": [7, 4], "deadline": [8, 900]}
    assert 8 < rows.get_xlim()[1] < 9
    assert rows.texts[0].get_text() == "off the chart: deadline of J1 at 900"
