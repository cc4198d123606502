"""The parts of the installer's build that need no download and no Windows."""

import zipfile

import pytest

import embedded_python
import payload


def make(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def test_a_python_with_another_hash_is_refused(tmp_path):
    make(tmp_path, {embedded_python.URL.rpartition("/")[2]: b"something else"})
    with pytest.raises(SystemExit, match="SHA-256"):
        embedded_python.download(tmp_path)


@pytest.mark.parametrize("name", ["missing.zip", "other.zip"])
def test_only_an_embeddable_python_is_unpacked(tmp_path, name):
    with zipfile.ZipFile(tmp_path / "other.zip", "w") as archive:
        archive.writestr("python.exe", "")
    with pytest.raises(SystemExit, match="not an embeddable zip"):
        embedded_python.unpack(tmp_path / name, tmp_path / "python")


def test_the_runtime_that_a_package_links_to_is_put_beside_python(tmp_path):
    files = {
        "vcruntime140.dll": b"",
        "packages/lsl.dll": b"\0MSVCP140.dll\0..\0VCRUNTIME140.dll\0",
        "packages/sklearn/.libs/msvcp140.dll": b"Microsoft's",
    }
    make(tmp_path, files)
    payload.add_runtime(tmp_path)
    assert (tmp_path / "msvcp140.dll").read_bytes() == b"Microsoft's"


def test_a_runtime_that_nothing_supplies_stops_the_build(tmp_path):
    make(tmp_path, {"packages/new.pyd": b"\0VCRUNTIME140.dll\0MSVCP140_2.dll\0", "vcruntime140.dll": b""})
    with pytest.raises(SystemExit, match=r"msvcp140_2\.dll"):
        payload.add_runtime(tmp_path)


def test_pruning_keeps_code_and_licences(tmp_path):
    kept = {"a/board.dll", "a/testing/tools.py", "a-1.dist-info/licenses/LICENSE"}
    make(tmp_path, dict.fromkeys([*kept, "a/board.so", "a/tests/test_a.py", "a-1.dist-info/direct_url.json"], b""))
    payload.prune(tmp_path)
    assert {file.relative_to(tmp_path).as_posix() for file in tmp_path.rglob("*") if file.is_file()} == kept


def test_the_file_list_empties_each_folder_before_naming_it(tmp_path):
    make(tmp_path / "program", {"a/b/é.py": b""})
    payload.write_file_list(tmp_path / "program", tmp_path / "list")
    assert (tmp_path / "list").read_bytes().decode("utf-16-le") == "a\\b\\é.py\r\na\\b\\\r\na\\\r\n"
