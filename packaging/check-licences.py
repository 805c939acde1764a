#!/usr/bin/env python3
"""Fails unless every crate that ships in Cutline may be used under a permissive licence.

With --notices it prints the crates' licence texts, for a package to carry. Further arguments, such as --target, go to
`cargo tree`.
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

ALLOWED: frozenset[str] = frozenset({
    "0BSD", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "BSL-1.0", "CC0-1.0", "IJG", "ISC", "MIT", "MIT-0",
    "Unicode-3.0", "Unlicense", "Zlib",
    # Fonts, which may be bundled with any program.
    "OFL-1.1", "Ubuntu-font-1.0",
    # Asks only that changes to the crate's own files are shared, and Cutline makes none.
    "MPL-2.0",
})
ROOT: Path = Path(__file__).resolve().parent.parent


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def is_allowed(expression: str) -> bool:
    """Reads an SPDX expression, in which AND binds more tightly than OR."""
    # An exception only ever grants more.
    expression = re.sub(r" WITH [\w.-]+", "", expression).replace("/", " OR ")
    while inner := re.search(r"\(([^()]*)\)", expression):
        expression = expression.replace(inner[0], "MIT" if is_allowed(inner[1]) else "refused")
    return any(all(name.strip() in ALLOWED for name in choice.split(" AND ")) for choice in expression.split(" OR "))


def shipped_crates(*selection: str) -> list[dict[str, Any]]:
    tree = cargo("tree", "--edges=normal", "--prefix=none", *selection)
    shipped = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version=1"))["packages"]
    return [crate for crate in crates if (crate["name"], "v" + crate["version"]) in shipped]


def print_notices(*selection: str) -> None:
    users: dict[str, list[str]] = {}
    for crate in shipped_crates(*selection):
        folder = Path(crate["manifest_path"]).parent
        files = [*folder.glob("LICEN[CS]E*"), *folder.glob("COPYING*"), *folder.glob("NOTICE*"), *folder.glob("fonts/*.txt")]
        texts = [file.read_text("utf-8", "replace").strip() for file in sorted(files) if file.is_file()]
        for text in texts or [f"Licence: {crate['license']}"]:
            users.setdefault(text, []).append(f"{crate['name']} {crate['version']}")
    sections = (f"==== {', '.join(names)}\n\n{text}\n\n" for text, names in users.items())
    sys.stdout.buffer.write("".join(sections).encode())


def main() -> int:
    if sys.argv[1:2] == ["--notices"]:
        print_notices(*sys.argv[2:])
        return 0
    crates = shipped_crates("--target=all")
    refused = [crate for crate in crates if not is_allowed(crate["license"] or "none stated")]
    for crate in refused:
        print(f"{crate['name']} {crate['version']}: {crate['license']} is not an allowed licence", file=sys.stderr)
    print(f"Checked the licences of {len(crates)} crates.")
    return 1 if refused or not crates else 0


if __name__ == "__main__":
    sys.exit(main())
