"""Running the service until it is told to stop."""

import asyncio
import signal
from typing import Any

from hansho.app import Service


async def until_stopped(service: Service) -> None:
    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        loop.add_signal_handler(number, stop.set)
    stopped: asyncio.Future[Any] = asyncio.ensure_future(stop.wait())
    await asyncio.wait([stopped, service.failure], return_when=asyncio.FIRST_COMPLETED)
    if service.failure.done():
        stopped.cancel()
        service.failure.result()
