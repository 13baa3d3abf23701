import io
import random
import stat
import tarfile
import zipfile

import pytest

from optcheck.grading.intake import collect, expand, unpack
from optcheck.grading.intake.tree import on_disk

from ..builders import lay_out, zipped


def unpacked(tmp_path, files):
    return expand(collect(on_disk(lay_out(tmp_path / "in", files)).children()))


def written(bundle, tmp_path):
    before = set(tmp_path.rglob("*"))
    bundle.write(folder := tmp_path / "deep" / "out")
    new = set(tmp_path.rglob("*")) - before
    assert all(path.is_relative_to(folder) and not path.is_symlink() for path in new)
    return sorted(path.relative_to(folder).as_posix() for path in new if path.is_file())


def test_a_zip_can_neither_write_nor_link_outside(tmp_path):
    link = zipfile.ZipInfo("link.py")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    members = {
        "../../up.py": "",
        "..\\..\\back.py": "",
        f"{tmp_path}/absolute.py": "",
        "C:/drive.py": "",
        link: str(tmp_path / "secret"),
        "windows\\cg.py": "",
    }
    lay_out(tmp_path, {"deep/": "", "secret": ""})
    bundle = unpacked(tmp_path, {"a.zip": zipped(members)})
    assert written(bundle, tmp_path) == sorted(
        ["a/C_/drive.py", f"a{tmp_path}/absolute.py", "a/windows/cg.py"]
    )
    assert len(bundle.remarks) == 3


def test_a_tar_gives_its_files_and_not_its_links(tmp_path):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:gz") as archive:
        for name, kind in {
            "cg.py": tarfile.REGTYPE,
            "s": tarfile.SYMTYPE,
            "h": tarfile.LNKTYPE,
        }.items():
            info = tarfile.TarInfo(name)
            info.type, info.linkname = kind, str(tmp_path)
            archive.addfile(info)
    bundle = unpacked(tmp_path, {"a.tar.gz": stream.getvalue()})
    assert list(bundle.files) == ["a/cg.py"]
    assert len(bundle.remarks) == 2


def test_a_link_in_a_folder_is_not_followed(tmp_path):
    lay_out(tmp_path, {"classmate/cg.py": "", "in/": ""})
    (tmp_path / "in" / "copy").symlink_to(tmp_path / "classmate")
    bundle = unpacked(tmp_path, {})
    assert not bundle.files
    assert "link" in bundle.remarks[0]


@pytest.mark.parametrize(
    ("limit", "value", "remark"),
    [
        ("MAX_FILE_BYTES", 9000, "a file"),
        ("MAX_TOTAL_BYTES", 20_000, "a student"),
        ("MAX_FILES", 3, "beyond the limit"),
    ],
)
def test_a_limit_shuts_out_data_before_code(tmp_path, monkeypatch, limit, value, remark):
    monkeypatch.setattr(unpack, limit, value)
    members = {f"{n}.dat": bytes(10_000) for n in range(5)} | {"z.py": "code"}
    bundle = unpacked(tmp_path, {"a.zip": zipped(members)})
    assert bundle.files["a/z.py"] == b"code"
    assert len(bundle.files) <= 2
    assert remark in bundle.remarks[0]


@pytest.mark.parametrize("depth", [unpack.MAX_NESTING, unpack.MAX_NESTING + 1])
def test_nesting_is_limited(tmp_path, depth):
    files = {"cg.py": ""}
    for _ in range(depth):
        files = {"a.zip": zipped(files)}
    bundle = unpacked(tmp_path, files)
    assert bool(bundle.files) == (not bundle.remarks) == (depth <= unpack.MAX_NESTING)


def test_a_method_whose_output_cannot_be_bounded_is_refused(tmp_path):
    bundle = unpacked(tmp_path, {"a.zip": zipped({"cg.py": ""}, zipfile.ZIP_BZIP2)})
    assert not bundle.files
    assert "deflate" in bundle.remarks[0]


def test_an_archive_does_not_overwrite_the_folder_beside_it(tmp_path):
    bundle = unpacked(tmp_path, {"a/cg.py": "new", "a.zip": zipped({"cg.py": "old"})})
    assert bundle.files == {"a/cg.py": b"new", "a_/cg.py": b"old"}


def test_a_file_and_a_folder_of_one_name_do_not_stop_the_rest(tmp_path):
    lay_out(tmp_path, {"deep/": ""})
    bundle = unpacked(tmp_path, {"a.zip": zipped({"x": "", "x/cg.py": "", "y" * 300 + ".py": ""})})
    assert written(bundle, tmp_path) == ["a/x/cg.py", "a/" + "y" * 197 + ".py"]
    assert "share a name" in bundle.remarks[0]


def test_damage_anywhere_in_a_zip_costs_only_that_archive():
    whole, rng = zipped({"lab/cg.py": "x = 1\n" * 20}), random.Random(0)
    remarks = 0
    for place in range(len(whole)):
        for data in (whole[:place], whole[:place] + rng.randbytes(1) + whole[place + 1 :]):
            bundle = expand(unpack.Bundle({"a.zip": data, "beside.py": b""}))
            assert "beside.py" in bundle.files
            remarks += bool(bundle.remarks)
    assert remarks > len(whole)
