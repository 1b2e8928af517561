"""One person on two rows of the roster (兼務)."""

import pytest

from hansho.headquarters.staff import Staff
from hansho.sources.roster import read_roster
from tests.support.orders import PEOPLE, SmallTown
from tests.support.staffing import TOWN_HALL, kamifurano, person, posted, running


def second_row(of, post, department, **more):
    return person(of, post, department, **more).model_copy(update={"id": f"{of}~2"})


def test_they_hold_both_posts_and_get_one_dm_for_both_departments():
    rows = [each for each in PEOPLE if each.id not in ("roads", "deputy")]
    hq = SmallTown(people=[*rows, second_row("officer", "副町長", "建設課", roles=("chief",))])
    ranks, both = hq.config.hierarchy, hq.config.staff.by_id["officer"]
    assert [each.id for each in hq.config.deciders] == ["mayor", "officer", "third"]
    assert ranks.department("建設課") == [both] and both in ranks.department("総務課")
    assert str(hq.officer) == "主査・副町長 見本 officer" and hq.config.staff.find("副町長") == [both]
    hq.ordered(4)
    sent = [each.to for each in hq.messages if each.topic == "routes" and not each.only_update]
    assert [to for to in sent if "officer" in to] == ["person:officer"]


def test_a_chief_of_one_department_is_not_made_chief_of_the_other():
    rows = [*PEOPLE, second_row("roads", "主幹", "税務課")]
    hq = SmallTown(people=rows)
    assert [each.id for each in hq.config.hierarchy.chiefs_of(hq.config.staff.by_id["clerk"])] == ["taxes"]


def test_either_post_calls_them_in_and_they_are_counted_once_under_the_first_row():
    hq = kamifurano(
        [*TOWN_HALL, second_row("clerk", "主事", "総務課防災班"), second_row("officer", "主事", "総務課")]
    )
    called = posted(hq.warns("レベル3大雨警報"), "summons")
    assert called.count("clerk") == called.count("officer") == 1
    assert not any("~" in key for key in running(hq).members)
    assert running(hq).members["clerk"].department == "税務課"


@pytest.mark.parametrize(
    ("second", "people", "problems"),
    [
        ("見本　一郎,建設課,課長,U0ONE,", 1, 0),
        ("見本 一郎,総務課,課長,U0ONE,", 1, 2),
        ("見本 一郎,建設課,課長,,090-0000-0001", 1, 1),
        ("見本 一郎,建設課,課長,U0TWO,090-0000-0001", 2, 1),
        ("見本 二郎,建設課,課長,U0ONE,", 2, 1),
    ],
    ids=["two posts", "a repeated row", "by number", "a namesake", "a shared account"],
)
def test_rows_are_one_person_only_with_the_same_name_and_contact(tmp_path, second, people, problems):
    path = tmp_path / "staff.csv"
    path.write_text(
        f"氏名,所属,役職,Slack ID,電話\n見本 一郎,総務課,課長,U0ONE,090-0000-0001\n{second}\n", "utf-8"
    )
    roster = read_roster(path)
    staff = Staff(roster.people)
    assert (len(staff.people), len(roster.problems)) == (people, problems)
    assert staff.people[0].id == roster.people[0].id
    assert Staff(staff.people).people == staff.people
