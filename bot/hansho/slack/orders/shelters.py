"""Opening, filling and closing shelters from `/hq`."""

from typing import cast, get_args

from hansho.headquarters.orders.model import ShelterStatus
from hansho.headquarters.orders.shelters import set_shelters
from hansho.headquarters.turn import Refusal
from hansho.slack import blocks
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Form, Scene
from hansho.slack.visit import FieldError, Visit

routes = Routes()

_STATUSES = get_args(ShelterStatus)


def _by_code(scene: Scene) -> dict[str, str]:
    names = [*scene.state.orders.shelters, *(shelter.name for shelter in scene.charter.shelters)]
    return {blocks.option_value(name): name for name in names}


@routes.subcommand("shelters", "shelter", "避難所", label="shelters.menu", group="enter")
async def ask(visit: Visit) -> Reply:
    scene, words = await visit.scene(), visit.words
    statuses, known = scene.state.orders.shelters, _by_code(scene)
    if not known:
        raise Refusal("refusal.no_shelters")
    standing = [
        blocks.labelled(
            words(f"shelters.status.{status}"),
            blocks.clip(words.join(name for name in statuses if statuses[name] == status), 1400)
            or words("common.none"),
        )
        for status in ("open", "full")
    ]
    choices = [
        (code, f"{name}（{words(f'shelters.status.{statuses[name]}')}）" if name in statuses else name)
        for code, name in known.items()
        if visit.text in name
    ] or list(known.items())
    changes = [(status, words(f"shelters.action.{status}")) for status in _STATUSES]
    body = [
        *blocks.sections(*standing),
        blocks.choose_many("shelters", words("shelters.which"), choices),
        blocks.choose_one("status", words("shelters.change"), changes, "open"),
    ]
    return Form("shelters", words("shelters.menu"), body, words("orders.form.record"))


@routes.form("shelters")
async def change(visit: Visit) -> Reply:
    known, codes = _by_code(await visit.scene()), visit.all_chosen("shelters")
    if not codes or not known.keys() >= set(codes):
        raise FieldError("shelters", visit.words("refusal.choose_one"))
    if visit.chosen("status") not in _STATUSES:
        raise FieldError("status", visit.words("refusal.choose_one"))
    status = cast(ShelterStatus, visit.chosen("status"))
    await visit.decide(lambda turn: set_shelters(turn, visit.actor, [known[code] for code in codes], status))
    return None
