"""Changing keys in a file that someone wrote."""

import numpy as np
import pytest

from unglare.model.errors import InputError
from unglare.model.tuning import load_tuning
from unglare.model.tuning_file import update_tuning

MINE = """# Caméra 2
format_version = 1

[aec]  # by eye
max_gain   = 2.50
min_gain\u00a0= 1

[sensor]
black = 64  # a guess
bits = 10
"""


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_all_else_is_kept(tmp_path, ending, encoding):
    file = tmp_path / "mine.toml"
    file.write_bytes(MINE.replace("\n", ending).encode(encoding))
    file.chmod(0o640)
    changes = {"sensor.black": 60.5, "aec.max_gain": 2.5, "sensor.bits": None, "veil.hold": 2}
    assert update_tuning(file, changes) == load_tuning(file)
    expected = MINE.replace("64", "60.5").replace("bits = 10\n", "\n[veil]\nhold = 2\n")
    assert file.read_bytes() == expected.replace("\n", ending).encode(encoding)
    assert file.stat().st_mode & 0o777 == 0o640


def test_a_new_file_has_a_line_for_each_row(tmp_path):
    table = {"kelvin": [2800], "values": [np.eye(2)]}
    update_tuning(tmp_path / "new" / "a.toml", {"shading.gains": table, "awb.enable": False})
    text = (tmp_path / "new" / "a.toml").read_text()
    assert text.startswith("format_version = 1\n")
    assert " [1, 0],\n" in text
    assert load_tuning(tmp_path / "new" / "a.toml").settings == {
        "shading.gains": {"kelvin": [2800], "values": [[[1, 0], [0, 1]]]},
        "awb.enable": False,
    }


@pytest.mark.parametrize(
    "text",
    [
        "awb.wb = 1\nawb.inertia = 3",
        "awb = { wb = 1, inertia = 3 }",
        "[awb]\ninertia = 3\n[awb.wb]\ngain = [1]\nvalues = [1]",
        "[awb.wb]\ngain = [1]\nvalues = [1]\n[sensor]\n[awb]\ninertia = 3",
        "[awb]\nwb.gain = [1]\nwb.values = [1]\ninertia = 3",
    ],
)
def test_any_spelling_of_a_table(tmp_path, text):
    (tmp_path / "a.toml").write_text(f"format_version = 1\n{text}")
    table = {"kelvin": [3000, 6000], "values": [[1, 1, 2], [2, 1, 1]]}
    update_tuning(tmp_path / "a.toml", {"awb.wb": table, "awb.floor": 2, "veil.hold": 1})
    expected = {"awb.wb": table, "awb.inertia": 3, "awb.floor": 2, "veil.hold": 1}
    assert load_tuning(tmp_path / "a.toml").settings == expected


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[awb]\nfloor = 1\n", "[awb]\nfloor = 1\nwb = 2\n"),
        ("[awb]\n# none yet\n", "[awb]\n# none yet\nwb = 2\n"),
        ("[awb]\nwb = [1, # red\n 1, 1]  # day\n", "[awb]\n# red\nwb = 2  # day\n"),
        ("[awb]\nwb.gain = [1] # a\nwb.values = [1] # b\n", "[awb]\n# a\n# b\nwb = 2\n"),
        ("[awb]\n[awb.wb] # a\ngain = [1]\n# b\nvalues = [1]\n", "[awb]\n# a\n# b\nwb = 2\n"),
    ],
)
def test_every_comment_stays_by_what_it_describes(tmp_path, old, new):
    file, frame = tmp_path / "a.toml", "format_version = 1\n{}\n# By eye\n[aec]\nmax_gain = 2\n"
    file.write_text(frame.format(old))
    update_tuning(file, {"awb.wb": 2})
    assert file.read_text() == frame.format(new)


def test_a_fault_or_a_kill_leaves_the_old_file(tmp_path, monkeypatch):
    file = tmp_path / "mine.toml"
    file.write_text(MINE)
    with pytest.raises(InputError, match="bits should be"):
        update_tuning(file, {"sensor.bits": 99})

    def killed(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("os.fsync", killed)
    with pytest.raises(KeyboardInterrupt):
        update_tuning(file, {"sensor.bits": 12})
    assert file.read_text() == MINE
    assert list(tmp_path.iterdir()) == [file]


def test_a_link_stays_a_link_and_a_broken_file_is_refused(tmp_path):
    (tmp_path / "link.toml").symlink_to("real.toml")
    update_tuning(tmp_path / "link.toml", {"sensor.bits": 12})
    assert load_tuning(tmp_path / "real.toml").sensor.bits == 12
    (tmp_path / "real.toml").write_text("[sensor")
    with pytest.raises(InputError, match="not valid TOML"):
        update_tuning(tmp_path / "link.toml", {"sensor.bits": 10})
