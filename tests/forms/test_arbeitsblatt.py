import pytest
import segno

from forms.arbeitsblatt import QR_SIDE, arbeitsblatt
from forms.blocks import Bar, Heading, Picture
from procedures.reading.text import Unclear
from tests.forms.stories import late_koelleda, row_with


def test_the_packing_list_counts_locks_by_key_form(shift):
    shift.open(console=True)
    form = arbeitsblatt(shift.situation)
    assert row_with(form, "Verschluss", "v1")[1::3] == ["8", "103, 104, 108, 159, 401, 507, 621, 701"]
    assert row_with(form, "Zungensperre", "c0")[1::3] == ["2", "201, 514"]


def test_only_failed_stations_are_listed_in_travelling_order(shift):
    shift.open(failed=["LAU", "BHR"])
    headings = [block.text for block in arbeitsblatt(shift.situation).blocks if isinstance(block, Heading)]
    assert headings == ["Packliste", "Blechhammer (BHR)", "Lauscha (LAU)"]


def test_no_position_is_given_before_its_ruling(shift):
    shift.open(failed=["NHS"])
    assert row_with(arbeitsblatt(shift.situation), "701", "beim Fdl erfragen (E2)")
    shift.rule()
    assert row_with(arbeitsblatt(shift.situation), "701", "links (E2)")


def test_the_invitation_is_drawn_as_its_qr_code(working):
    link = "https://stellwerk.example/m/abc"
    (picture,) = [block for block in arbeitsblatt(working.situation, link).blocks if isinstance(block, Picture)]
    matrix = list(segno.make_qr(link, error="m").matrix_iter(border=4))
    step = QR_SIDE / len(matrix)
    drawn = {(round(bar.x / step), round(bar.y / step)) for bar in picture.shapes if isinstance(bar, Bar)}
    assert drawn == {(x, y) for y, row in enumerate(matrix) for x, dark in enumerate(row) if dark}


def test_without_a_failure_there_is_nothing_to_pack(shift):
    with pytest.raises(Unclear, match="keine Weiche"):
        arbeitsblatt(late_koelleda(shift).situation)
