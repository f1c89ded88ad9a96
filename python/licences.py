#!/usr/bin/env python3
"""Write the licences of Go and of the modules in a binary, which ask to go with it.

Usage: licences.py BINARY FILE
"""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def go(*arguments: str, **variables: str) -> str:
    return subprocess.check_output(["go", *arguments], cwd=ROOT, env={**os.environ, **variables}, encoding="utf-8")


def third_party_licences(binary: Path) -> bytes:
    modules = re.findall(r"^\tdep\t(\S+)", go("version", "-m", str(binary.resolve())), re.MULTILINE)
    folders = [Path(line) for line in go("list", "-m", "-f", "{{.Dir}}", *modules).splitlines()]
    own = Path(go("env", "GOROOT").strip(), "LICENSE")
    # Some distributions move Go's licence away. Its golang.org/x modules have the same one.
    files = {"Go": own if own.exists() else folders[modules.index("golang.org/x/sys")] / "LICENSE"}
    for module, folder in zip(modules, folders):
        for file in sorted(folder.rglob("*")):
            name = file.relative_to(folder).as_posix()
            if re.search(r"(^|/)(licen[cs]e|notice)", name, re.IGNORECASE) and file.suffix != ".go" and file.is_file():
                files[f"{module}/{name}"] = file
    return b"\n".join(f"==> {name} <==\n".encode() + file.read_bytes() for name, file in files.items())


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    Path(sys.argv[2]).write_bytes(third_party_licences(Path(sys.argv[1])))
