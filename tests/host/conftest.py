import json
from dataclasses import dataclass

import numpy as np
import pytest

from unglare.cli import main


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def assert_refused(self, *words):
        """Exit status 2, with one line that holds all these words."""
        assert self.status == 2, self.err
        [message] = self.err.splitlines()
        assert message.startswith("error: ")
        for word in words:
            assert word in message


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder. Further arguments are not split."""
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        status = main([*line.split(), *map(str, more)])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def raw(tmp_path):
    """Three random 10-bit frames of 32x18, also saved as clip.npy, clip.raw and still.npy."""
    frames = np.random.default_rng(1).integers(0, 1024, (3, 18, 32), np.uint16)
    np.save(tmp_path / "clip.npy", frames)
    np.save(tmp_path / "still.npy", frames[0])
    frames.astype("<u2").tofile(tmp_path / "clip.raw")
    return frames
