from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import numpy as np
import pytest
from starlette.testclient import TestClient

from unglare.jobs.serve import opened
from unglare.web.live.guard import Access
from unglare.web.live.routes import application

HOME = "http://127.0.0.1:8642"
LOOPBACK = Access.of("127.0.0.1", "127.0.0.1", 8642)


class Page(TestClient):
    """Asks what the page asks, with no socket."""

    def ask(self, route, **body):
        answer = self.post(f"/api/{route}", json=body)
        assert answer.status_code == 200, answer.text
        return answer.json()

    def refusal(self, route, **body):
        before = self.state
        answer = self.post(f"/api/{route}", json=body)
        assert answer.status_code == 400
        assert self.state == before
        return answer.json()["error"]

    @property
    def state(self):
        return self.get("/api/state").json()

    def set(self, key, value, **more):
        return self.ask("edit", key=key, value=value, **more)

    def upload(self, name, content):
        return self.post("/api/input", params={"name": name}, content=content)


@pytest.fixture
def raw(tmp_path, monkeypatch):
    """A random 10-bit frame of 64x32, saved as still.npy in the working folder."""
    monkeypatch.chdir(tmp_path)
    frame = np.random.default_rng(1).integers(0, 1024, (32, 64), np.uint16)
    np.save("still.npy", frame)
    return frame


@pytest.fixture
def serve(raw):
    """Takes `serve`'s arguments, and returns a `Page`."""
    with ExitStack() as stack:

        def start(source="still.npy", output=None, *, access=LOOPBACK, **flags):
            session = stack.enter_context(opened(source, output, **flags))
            worker = stack.enter_context(ThreadPoolExecutor(1))
            return Page(application(session, access, worker), HOME, headers={"origin": HOME})

        yield start
