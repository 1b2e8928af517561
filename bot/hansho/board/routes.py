"""`/board`: the page, its sign-in form, and the status fragment that the page keeps fetching."""

import asyncio
from collections.abc import Sequence

from aiohttp import web
from markupsafe import Markup
from pydantic import SecretStr

from hansho.board import pages
from hansho.board.access import COOKIE, BoardAccess, cookie_for, set_cookie
from hansho.headquarters.status.mapping import SituationMap
from hansho.headquarters.status.overview import Overview
from hansho.journal import StoreUnavailable
from hansho.language import LazyText
from hansho.service.http_errors import plain
from hansho.service.readiness import Listener
from hansho.service.tenant import Tenant

_LARGEST_FORM = 4096


class Board:
    """The wall display's HTTP routes. `offices` are the tenants; the name is kept as it was released."""

    def __init__(self, offices: Sequence[Tenant], token: SecretStr | None, slack: Sequence[Listener]) -> None:
        self._access, self._words = BoardAccess(offices, token), offices[0].config.words
        self._workspaces = {each.name: each for each in slack}

    def routes(self) -> list[web.RouteDef]:
        return [
            web.get("/board", self._page),
            web.post("/board", self._sign_in),
            web.get("/board/picture", self._fragment),
        ]

    async def _page(self, request: web.Request) -> web.Response:
        try:
            tenants = self._access.visible(request)
        except web.HTTPUnauthorized:
            return self._form(was_refused=False)
        if len(tenants) > 1:
            choices = [(tenant.id, tenant.config.plan.speaker) for tenant in tenants]
            return _html(pages.page("choose", self._words, choices=choices))
        tenant, status = tenants[0], 200
        try:
            fragment = await self._draw(tenant)
        except StoreUnavailable:
            # The page must still load, since only its script will try again.
            fragment, status = Markup(), 503
        values = {"headquarters": tenant.id, "place": tenant.config.plan.speaker, "fragment": fragment}
        response = _html(pages.page("board", tenant.config.words, **values), status)
        if "Authorization" not in request.headers:
            set_cookie(request, response, request.cookies[COOKIE])
        return response

    async def _sign_in(self, request: web.Request) -> web.Response:
        try:
            token = str((await request.clone(client_max_size=_LARGEST_FORM).post()).get("token", "")).strip()
        except (ValueError, LookupError) as failure:
            raise web.HTTPBadRequest(text=plain(LazyText("http.bad_form"))) from failure
        try:
            self._access.tenants(request, token or " ")
        except web.HTTPUnauthorized:
            return self._form(was_refused=True)
        response = web.Response(status=303, headers={"Location": str(request.rel_url)})
        set_cookie(request, response, cookie_for(token))
        return response

    async def _fragment(self, request: web.Request) -> web.Response:
        tenants = self._access.visible(request)
        if len(tenants) > 1:
            raise web.HTTPBadRequest(text=plain(LazyText("http.which_headquarters")))
        return _html(await self._draw(tenants[0]))

    async def _draw(self, tenant: Tenant) -> Markup:
        await tenant.drill_processor.latest()
        processor = tenant.processor_in_use
        state, config, now = await processor.current(), processor.config, processor.clock.now()
        situation = SituationMap(state, config, now)
        picture = await asyncio.to_thread(pages.map_svg, situation.contents, config.words.language)
        assessment = state.assessed(config.assessor, now)
        is_slack_down = self._workspaces[tenant.site.workspace].problem is not None
        return pages.status(Overview(state, config, assessment, now), situation, picture, is_slack_down)

    def _form(self, was_refused: bool) -> web.Response:
        response = _html(pages.page("sign_in", self._words, was_refused=was_refused), 401)
        response.headers["WWW-Authenticate"] = "Bearer"
        return response


def _html(text: str, status: int = 200) -> web.Response:
    headers = {
        "Content-Security-Policy": pages.assets().policy,
        "Cache-Control": "no-store",
        "Referrer-Policy": "no-referrer",
        "X-Content-Type-Options": "nosniff",
        "X-Board-Version": pages.assets().version,
    }
    return web.Response(text=text, status=status, content_type="text/html", headers=headers)
