"""Listens on a socket, and serves the page there until it is interrupted."""

import socket
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import uvicorn

from unglare.model.errors import InputError
from unglare.web.live.guard import Access
from unglare.web.live.routes import application
from unglare.web.live.session import Session

_USUAL_PORT = 8642


def run(session: Session, host: str, port: int | None, ready: Callable[[str], None]) -> None:
    with (
        ThreadPoolExecutor(1) as worker,  # its last job ends before the device is closed
        _listening(host, port) as listener,
        suppress(KeyboardInterrupt),
    ):
        address, port = listener.getsockname()[:2]
        access = Access.of(host, address, port)
        config = uvicorn.Config(
            application(session, access, worker),
            log_config=None,
            access_log=False,  # it would hold the token
            lifespan="off",
            ws="none",
            proxy_headers=False,
            timeout_graceful_shutdown=2,
        )
        ready(access.url(address))
        uvicorn.Server(config).run([listener])


def _listening(host: str, port: int | None) -> socket.socket:
    if port is None:
        with suppress(InputError):
            return _listening(host, _USUAL_PORT)
        return _listening(host, 0)
    if not 0 <= port <= 65535:
        raise InputError(f"--port must be from 0 to 65535, not {port}")
    if not host.strip():  # a socket would take that for every address
        raise InputError("--host is empty; give an address of this machine, or leave it out")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(
            f"cannot listen on {host}, port {port}: {cause}; give another --host or --port"
        ) from None
    # Else a small reply waits 40 ms for the acknowledgement of its header.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
