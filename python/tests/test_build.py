import base64
import csv
import hashlib
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from strata_planner._process import binary

BUILD = Path(__file__).resolve().parents[1] / "build"


@pytest.mark.parametrize("target, version, name, program", [
    ("windows/arm64", "v1.2.0-rc.1", "1.2.0rc1-py3-none-win_arm64", "strata.exe"),
    ("darwin/amd64", "1.2.1-SNAPSHOT-ab12", "1.2.1+snapshot.ab12-py3-none-macosx_12_0_x86_64", "strata"),
])
def test_a_wheel_for_another_system(tmp_path, target, version, name, program):
    subprocess.run([sys.executable, BUILD, tmp_path, "--binary", binary(), "--target", target, "--version", version],
                   check=True)
    (path,) = tmp_path.iterdir()
    assert path.name == f"strata_planner-{name}.whl"
    with zipfile.ZipFile(path) as wheel:
        info = f"strata_planner-{name.split('-')[0]}.dist-info/"
        assert wheel.getinfo("strata_planner/bin/" + program).external_attr >> 16 & 0o111 == 0o111
        assert b"==> github.com/spf13/cobra/LICENSE" in wheel.read(info + "THIRD-PARTY-LICENSES.txt")
        rows = list(csv.reader(wheel.read(info + "RECORD").decode().splitlines()))
        assert [row[0] for row in rows] == wheel.namelist()
        for file, digest, _ in rows[:-1]:
            assert base64.urlsafe_b64decode(digest[7:] + "=") == hashlib.sha256(wheel.read(file)).digest()
