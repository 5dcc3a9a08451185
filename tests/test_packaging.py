import importlib
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
FOLDERS = ("reference", "bounds", "checks", "report")


def test_the_wheel_holds_the_source_tree_and_nothing_else(tmp_path):
    source = tmp_path / "source"
    for folder in FOLDERS:
        shutil.copytree(
            ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    tree = {f"lqgopt/{p.relative_to(source).as_posix()}" for p in source.rglob("*") if p.is_file()}
    for file in (ROOT / "pyproject.toml", ROOT / "README.md", *ROOT.glob("LICENSE")):
        shutil.copy(file, source)
    command = [
        sys.executable,
        "-m",
        "build",
        "--wheel",
        "--no-isolation",
        "--outdir",
        tmp_path,
        source,
    ]
    subprocess.run(command, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == tree


@pytest.mark.parametrize("folder", FOLDERS)
def test_public_names_exist(folder):
    package = importlib.import_module(f"lqgopt.{folder}")
    assert package.__all__
    assert [name for name in package.__all__ if not hasattr(package, name)] == []
