"""The HTTP server."""

import contextlib
from collections.abc import AsyncIterator, Iterable

from aiohttp import web

from hansho.errors import InputError
from hansho.service.api import clear_errors


@contextlib.asynccontextmanager
async def listening(routes: Iterable[web.AbstractRouteDef], host: str, port: int) -> AsyncIterator[str]:
    """Yields the address that it answers at."""
    application = web.Application(middlewares=[clear_errors])
    application.add_routes(routes)
    runner = web.AppRunner(application, access_log=None, shutdown_timeout=3)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port, backlog=2048).start()
        except OSError as failure:
            raise InputError(f"cannot listen on {host}:{port} (PORT): {failure.strerror}") from failure
        yield f"http://{host}:{runner.addresses[0][1]}"
    finally:
        await runner.cleanup()
