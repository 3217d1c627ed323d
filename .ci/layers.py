"""Checks that each module uses only those that docs/architecture.md lists before it."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parent.parent


def listed(folder: str) -> list[str]:
    """The modules in the first column of the folder's table."""
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    rows = page.partition(f"\n| `{folder}/`")[2].partition("\n\n")[0].splitlines()[2:]
    return [name for row in rows for name in re.findall(r"`(\w+)`", row.split("|")[1])]


def code(file: Path) -> str:
    text = file.read_text(encoding="utf-8").partition("#[cfg(test)]\nmod ")[0]
    return re.sub(r"//.*", "", text)


def paths(text: str) -> Iterator[list[str]]:
    """The paths that the tree at the start of the text names, as `a::{b, c::d}` names two."""
    groups: list[list[str]] = []
    path: list[str] = []
    for token in re.finditer(r"\w+|::|\S", text):
        if token[0] == "{":
            groups.append(path)
            path = list(path)
        elif token[0] in "},;" or not re.fullmatch(r"\w+|::|\*", token[0]):
            if path and (not groups or path != groups[-1]):
                yield path
            if token[0] == "}" and groups:
                groups.pop()
            if not groups:
                return
            path = list(groups[-1])
        elif token[0] != "::":
            path.append(token[0])


def faults(folder: str) -> Iterator[str]:
    source, order = ROOT / folder, listed(folder)
    front = code(source / "lib.rs")
    homes = {
        path[-1]: path[0]
        for use in re.finditer(r"^pub use (?:crate::)?", front, re.MULTILINE)
        for path in paths(front[use.end() :])
    }
    for file in sorted(set(source.rglob("*.rs")) - {source / "lib.rs"}):
        module, text = Path(file.relative_to(source).parts[0]).stem, code(file)
        if module not in order:
            yield f"`{module}` is not in the table of {folder}"
            continue
        above = order[order.index(module) + 1 :]
        for use in re.finditer(r"\bcrate::", text):
            for first, *_ in paths(text[use.end() :]):
                if (home := homes.get(first, first)) in above:
                    yield f"{file.relative_to(ROOT)} uses `{first}`, but `{home}` is above it"


def main() -> None:
    found = sorted({fault for folder in ["mies-core/src", "src"] for fault in faults(folder)})
    sys.exit("\n".join(found) or None)


if __name__ == "__main__":
    main()
