"""What may stand between the bot and a loopback server: a relay that alters answers, and an HTTP proxy."""

import asyncio
import base64
import contextlib
import json

import aiohttp
from aiohttp import web
from aiohttp.test_utils import RawTestServer


class Relay:
    """Passes every request on to one server."""

    def __init__(self, upstream, session):
        self._upstream, self._session = upstream, session
        self.renamed = {}
        """Text to replace in every answer, such as the server's own address."""
        self.amended = {}
        """By the last part of a path: a function that edits the JSON answer."""
        self.headers = {}
        """To set in every answer; None takes one out."""

    async def answer(self, request):
        url = self._upstream + request.path_qs
        if request.headers.get("Upgrade", "").lower() == "websocket":
            return await self._bridge(request, url)
        kept = {
            name: request.headers[name]
            for name in ("Authorization", "Content-Type")
            if name in request.headers
        }
        async with self._session.request(
            request.method, url, headers=kept, data=await request.read()
        ) as reply:
            body = await reply.read()
        for old, new in self.renamed.items():
            body = body.replace(old.encode(), new.encode())
        if amend := self.amended.get(request.path.rpartition("/")[2]):
            amend(document := json.loads(body))
            body = json.dumps(document).encode()
        headers = {
            name: reply.headers.get(name) for name in ("Content-Type", "Retry-After", "x-oauth-scopes")
        }
        headers = {name: value for name, value in (headers | self.headers).items() if value is not None}
        return web.Response(status=reply.status, body=body, headers=headers)

    async def _bridge(self, request, url):
        async def carry(source, sink):
            async for frame in source:
                await sink.send_str(frame.data)
            await sink.close()

        near = web.WebSocketResponse()
        async with self._session.ws_connect(url) as far:
            await near.prepare(request)
            await asyncio.gather(carry(near, far), carry(far, near))
        return near


@contextlib.asynccontextmanager
async def relay_to(upstream, context=None):
    async with aiohttp.ClientSession() as session:
        relay = Relay(upstream.rstrip("/"), session)
        server = RawTestServer(relay.answer, host="127.0.0.1")
        await server.start_server(ssl=context)
        relay.port, relay.url = server.port, str(server.make_url(""))
        try:
            yield relay
        finally:
            await server.close()


async def _pipe(reader, writer):
    with contextlib.closing(writer), contextlib.suppress(OSError):
        while data := await reader.read(2**16):
            writer.write(data)


class Proxy:
    """Tunnels to the hosts that it allows. Each is a port on loopback: it looks up no name."""

    def __init__(self, allowed):
        self.allowed, self.tunnelled = allowed, set()

    async def serve(self, reader, writer):
        head = (await reader.readuntil(b"\r\n\r\n")).decode()
        verb, target, _ = head.split(" ", 2)
        host, knows_password = target.rpartition(":")[0], base64.b64encode(b"town:p@ss").decode() in head
        if verb != "CONNECT" or host not in self.allowed or not knows_password:
            writer.write(
                b"HTTP/1.1 %d Refused\r\nContent-Length: 0\r\n\r\n" % (403 if knows_password else 407)
            )
            writer.close()
            return
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self.allowed[host])
        writer.write(b"HTTP/1.1 200 OK\r\n\r\n")
        self.tunnelled.add(host)
        await asyncio.gather(_pipe(reader, far_writer), _pipe(far_reader, writer))


@contextlib.asynccontextmanager
async def proxy_to(allowed):
    proxy = Proxy(allowed)
    server = await asyncio.start_server(proxy.serve, "127.0.0.1")
    proxy.url = f"http://town:p%40ss@127.0.0.1:{server.sockets[0].getsockname()[1]}"
    with contextlib.closing(server):
        yield proxy
