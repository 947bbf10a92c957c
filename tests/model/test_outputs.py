import pytest

from unglare.model.errors import InputError
from unglare.model.outputs import whole_file, whole_folder


def contents(folder):
    return {str(p.relative_to(folder)): p.is_dir() or p.read_text() for p in folder.rglob("*")}


def write_file(path, then=None):
    with whole_file(path) as staged:
        staged.write_text("new")
        if then:
            raise then


def write_folder(path, then=None):
    with whole_folder(path) as staged:
        (staged / "sub").mkdir()
        (staged / "sub" / "a").write_text("new")
        (staged / "b").write_text("new")
        if then:
            raise then


def test_a_file_gets_its_folders(tmp_path):
    write_file(tmp_path / "deep" / "out")
    assert contents(tmp_path) == {"deep": True, "deep/out": "new"}


def test_a_link_is_written_through(tmp_path):
    (tmp_path / "link").symlink_to("real")
    write_file(tmp_path / "link")
    assert (tmp_path / "real").read_text() == "new"


def test_a_folder_keeps_its_other_files(tmp_path):
    (tmp_path / "b").write_text("old")
    (tmp_path / "mine").write_text("old")
    write_folder(tmp_path)
    assert contents(tmp_path) == {"sub": True, "sub/a": "new", "b": "new", "mine": "old"}


@pytest.mark.parametrize(
    ("write", "name"),
    [(write_file, "b"), (write_file, "x/y"), (write_folder, "."), (write_folder, "x/y")],
)
def test_an_interruption_changes_nothing(tmp_path, write, name):
    (tmp_path / "b").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write(tmp_path / name, then=KeyboardInterrupt)
    assert contents(tmp_path) == {"b": "old"}


@pytest.mark.parametrize(
    ("write", "name", "message"),
    [
        (write_file, "b", "is a folder; name a file"),
        (write_file, "file/out", "cannot write .*file/out"),
        (write_folder, "file", "is a file; name a folder"),
        (write_folder, ".", "b: it is a folder; move it away"),
    ],
)
def test_something_in_the_way_is_explained(tmp_path, write, name, message):
    (tmp_path / "b").mkdir()
    (tmp_path / "file").write_text("old")
    with pytest.raises(InputError, match=message):
        write(tmp_path / name)
    assert contents(tmp_path) == {"b": True, "file": "old"}
