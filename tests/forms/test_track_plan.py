from forms.blocks import Form, Label, Line, Picture
from forms.pdf import pdf
from forms.track_plan import track_plans
from tests.forms.lines import JUNCTION, invented
from tests.forms.stories import pages, row_with
from tests.procedures.bench import book


def plan_of(line):
    return Form("Gleisplan", list(track_plans(line)))


def line_under(form, label):
    (picture,) = [block for block in form.blocks if isinstance(block, Picture)]
    (mark,) = [s for s in picture.shapes if isinstance(s, Label) and s.text == label]
    level = (s for s in picture.shapes if isinstance(s, Line) and s.y1 == s.y2 and 0 < s.y1 - mark.y < 3)
    return next(s for s in level if min(s.x1, s.x2) < mark.x < max(s.x1, s.x2))


def test_a_wrong_position_moves_the_locked_fahrweg_to_another_track(tmp_path):
    right = plan_of(invented(tmp_path, JUNCTION))
    wrong = plan_of(invented(tmp_path, JUNCTION.replace('"1", position = "links"', '"1", position = "rechts"')))
    assert [line_under(right, label).dashed for label in ("1 l", "1 r")] == [False, True]
    assert [line_under(wrong, label).dashed for label in ("1 l", "1 r")] == [True, False]
    assert row_with(wrong, "1", "v1") == ["1", "rechts", "v1", "AD–Gl. 2", "AD–Gl. 1"]


def test_the_plan_prints_with_every_sign_in_the_typeface(tmp_path):
    text = " ".join(pages(pdf(plan_of(invented(tmp_path, JUNCTION)))))
    assert "nur Ausfahrt, nicht befahrbar" in text and "Gleis 3" in text and "[U+" not in text


def test_a_disputed_position_is_not_drawn_as_settled():
    assert "107 strittig" in " ".join(pages(pdf(plan_of(book("112")))))


def test_only_the_track_that_the_annex_names_is_drawn_as_locked():
    (picture,) = [b for b in plan_of(book("112")).blocks if getattr(b, "description", "") == "Gleisplan Blechhammer"]
    levels = {s.text: s.y for s in picture.shapes if isinstance(s, Label)}
    long = [s for s in picture.shapes if isinstance(s, Line) and abs(s.x2 - s.x1) > 40]
    drawn = {track: [s.dashed for s in long if 0 < s.y1 - levels[f"Gleis {track}"] < 3] for track in (401, 402)}
    assert drawn == {401: [True, True], 402: [False, False]}


def test_a_fahrweg_without_points_is_not_called_locked_where_a_point_is_cranked():
    (picture,) = [b for b in plan_of(book("112")).blocks if getattr(b, "description", "") == "Gleisplan Ernstthal"]
    assert [s.text for s in picture.shapes if isinstance(s, Label)].count("je Fahrt kurbeln") == 2


def test_a_line_without_an_annex_has_no_plan():
    assert not plan_of(book("301")).blocks
