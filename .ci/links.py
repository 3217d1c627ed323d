"""Checks that each link and picture in a folder's README and manual leads to something in it."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path


def prose(page: Path) -> str:
    return re.sub(
        r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE
    )


def anchors(page: Path) -> list[str]:
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def broken(page: Path) -> Iterator[str]:
    for link in re.findall(r"]\((?!https:)([^)]*)\)", re.sub(r"`[^`]*`", "", prose(page))):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"{page}: nothing is at {link}"


def main() -> None:
    root = Path(sys.argv[1])
    pages = [root / "README.md", *root.glob("docs/*.md")]
    sys.exit("\n".join(fault for page in pages for fault in broken(page)) or None)


if __name__ == "__main__":
    main()
