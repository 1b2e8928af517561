"""Which headquarters a request's token opens."""

import hmac
import os
from collections.abc import Sequence

from aiohttp import web
from pydantic import SecretStr

from hansho.service.office import Office


class Access:
    def __init__(self, offices: Sequence[Office], token: SecretStr | None) -> None:
        self._opens: dict[str, list[Office]] = {token.get_secret_value(): list(offices)} if token else {}
        for office in offices:
            own = os.environ.get(office.site.api_token_env or "", "").strip()
            if own and office not in self._opens.setdefault(own, []):
                self._opens[own].append(office)

    def offices(self, request: web.Request, token: str | None = None) -> list[Office]:
        """Those that the bearer token opens, narrowed by `?headquarters=`. Raises an HTTP refusal."""
        if not self._opens:
            raise web.HTTPNotFound(text="this route is off; set HANSHO_API_TOKEN to turn it on\n")
        scheme, _, bearer = request.headers.get("Authorization", "").partition(" ")
        given = (token or (bearer.strip() if scheme.lower() == "bearer" else "")).encode(errors="replace")
        opened = [each for known, each in self._opens.items() if hmac.compare_digest(known.encode(), given)]
        if not opened:
            raise web.HTTPUnauthorized(
                text="a valid bearer token is needed\n", headers={"WWW-Authenticate": "Bearer"}
            )
        wanted = request.query.get("headquarters")
        if chosen := [office for office in opened[0] if wanted in (None, office.id)]:
            return chosen
        raise web.HTTPNotFound(text="there is no such headquarters\n")
