"""Refuses an API listing that has lost anything of the last release's.

When a release is made, copy docs/api.txt to .ci/released-api.txt.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).parent

# What may differ, since no program can tell. `tests/dsl/late.rs` compiles the released forms.
UNSEEN = [
    r" where .*\bMeets<.*",  # bounds on hidden traits, which only make the compiler's errors
    r" = Marks<\(\).*?>",  # a hidden default
    r"(, true)?, On( = \(\))?(?=>)",  # parameters with their defaults
]
# An impl for any number `N` holds the released one for `f64`.
GENERIC_NUMBER = r"\bN\b(?=[]>;,]|$)"


def split(items: str) -> Iterator[str]:
    """At the commas and semicolons that are in no brackets."""
    depth, start = 0, 0
    for mark in re.finditer(r"->|[][(){}<>,;]", items + ","):
        depth += (mark[0] in "([{<") - (mark[0] in ")]}>")
        if depth == 0 and mark[0] in ",;":
            yield items[start : mark.start()].strip()
            start = mark.end()


def promises(listing: Path) -> Iterator[str]:
    """Each item, method, variant and impl, with what it belongs to."""
    item = block = ""
    for line in listing.read_text(encoding="utf-8").splitlines():
        for unseen in UNSEEN:
            line = re.sub(unseen, "", line)
        if item in ["mies::Fitness", "mies::Numbers"]:
            line = re.sub(GENERIC_NUMBER, "f64", line)
        if not line.startswith(" "):
            item, block = line, ""
            yield item
        elif many := re.fullmatch(r" +(implements|implemented for) (.*)", line) or re.fullmatch(
            r" +(#\[non_exhaustive] pub enum [^{]*)\{(.*)}", line
        ):
            yield from (f"{item}: {many[1]} {one}" for one in split(many[2]))
        elif line.startswith("    impl"):
            block = line.strip()
        else:
            yield f"{item}: {block} {line.strip()}"


def main() -> None:
    kept = set(promises(HERE.parent / "docs" / "api.txt"))
    lost = [promise for promise in promises(HERE / "released-api.txt") if promise not in kept]
    sys.exit("\n".join(["docs/api.txt has lost what was released:", *lost]) if lost else None)


if __name__ == "__main__":
    main()
