import json

import pytest
from lxml import html

from hansho.authoring.tables import plan_report
from hansho.criteria import bundled_plans, compact_districts, load_plan
from hansho.language import Words
from tests.support.drafts import edited, saved


@pytest.mark.parametrize("name", bundled_plans())
def test_the_tables_hold_every_clause_mark_district_and_list(name):
    plan = load_plan(name)
    sheets = plan_report(plan, Words()).sheets
    rows = [(sheet.title, *row) for sheet in sheets for row in sheet.rows]
    text = "\n".join(cell for row in rows for cell in row)
    for rule in plan.rules():
        own = [row[2].split()[0] for row in rows if rule.name in (row[0].removesuffix("の発令基準"), row[1])]
        assert {clause.id for clause in rule.clauses} <= set(own)
    extents = [extent for target in plan.targets.values() for extent in target.extents.values()]
    wanted = [
        *(f"{height:.2f}m" for gauge in plan.gauges.values() for height in gauge.marks.values()),
        *(town for extent in extents for town in compact_districts(extent)),
        *(
            each.name
            for each in (*plan.routes, *plan.facilities, *plan.consult, *plan.notify, *plan.stations)
        ),
        *(title for chain in plan.chains.values() for post in chain for title in post),
        *(question for *_, question in plan.judgements()),
        *plan.assumptions,
        *plan.places,
        *(name for pair in plan.flood_fighting_warnings.items() for name in (pair[0], *pair[1])),
        *(cell for table in plan.reference.values() for pair in table.items() for cell in pair),
    ]
    assert [each for each in wanted if each not in text] == []
    assert [len(each.rows) for each in plan_report(plan, Words("en")).sheets] == [len(s.rows) for s in sheets]


def test_a_condition_is_shown_as_a_tree_with_its_heights(hansho, tmp_path):
    nested = "{all: [{water: {above: 氾濫注意, for: 30min}}, {any: [{kikikuru: 赤}, {ask: 雨は続きますか}]}]}"
    ran = hansho("show", saved(tmp_path, edited(("{use: 雨}", nested))), "--json")
    rows = {row[1]: row[2] for row in json.loads(ran.out)["tables"][1]["rows"]}
    assert rows["3-2"].splitlines() == [
        "次のすべて",
        "・本橋の水位が氾濫注意水位 2.00mを超える（30分継続）",
        "・次のいずれか",
        "\u3000・洪水キキクルが警戒（赤）以上",
        "\u3000・【判断】雨は続きますか",
    ]


def test_a_plans_own_text_stays_text_on_the_page(hansho, tmp_path):
    plan = saved(tmp_path, edited(("name: 広報車", "name: <b>広報車</b>")))
    page = html.fromstring(hansho("show", plan, "--format", "html").out)
    assert "<b>広報車</b>" in page.xpath("//td/text()")


def test_a_workbook_is_never_poured_into_the_terminal(hansho, tmp_path):
    ran = hansho("show", saved(tmp_path), "--format", "xlsx")
    assert (ran.status, ran.out) == (2, "")
