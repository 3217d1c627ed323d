"""Prints the public API of `mies`, as its rustdoc shows it to users.

    cargo doc --no-deps --all-features && python3 .ci/api.py > docs/api.txt

It reads the HTML because only that holds the items which `mies` re-exports from `mies-core`.
"""

import html
import re
from collections.abc import Iterator
from pathlib import Path

DOCS = Path(__file__).parent.parent / "target" / "doc" / "mies"
HEADER = re.compile(
    r'<section id="[^"]*" class="([^"]*)"(?:(?!<section).)*?class="code-header">(.*?)</h[34]>',
    re.DOTALL,
)
TRAIT_IMPL = re.compile(r"impl(?:<.*?>)? (.+?) for (.+?)(?: where .*)?")
# Auto traits that come and go with the compiler, or that nobody relies on.
UNLISTED = re.compile(r"!?(Freeze|\w*Unpin|\w*UnwindSafe|StructuralPartialEq|TrivialClone)")


def text(markup: str) -> str:
    markup = re.sub(r"<summary class=\"hideme\">.*?</summary>|ⓘ", "", markup)
    words = html.unescape(re.sub(r"<[^>]+>", "", re.sub("</?div", r" \g<0>", markup))).split()
    return re.sub(r"(?<=\() |, (?=\))|,$", "", " ".join(words))


def declarations(page: str, is_trait: bool) -> Iterator[str]:
    page = page.partition('id="blanket-implementations"')[0]
    for item in re.findall(r'<pre class="rust item-decl">(.*?)</pre>', page, re.DOTALL):
        yield text(item)
    partners = set()
    for kind, header in HEADER.findall(page):
        line = text(header)
        if kind == "impl" and (impl := TRAIT_IMPL.fullmatch(line)):
            if not UNLISTED.fullmatch(impl[1]):
                partners.add(impl[2 if is_trait else 1])
        elif kind == "impl" or line.startswith("pub "):
            yield line
    if partners:
        yield ("implemented for " if is_trait else "implements ") + ", ".join(sorted(partners))


def main() -> None:
    index = (DOCS / "all.html").read_text(encoding="utf-8")
    for path, name in sorted(re.findall(r'<li><a href="([^"#]+\.html)">([^<]+)</a>', index)):
        print(f"\nmies::{name}")
        page = (DOCS / path).read_text(encoding="utf-8")
        for line in declarations(page, is_trait="trait." in path):
            print(f"    {line}")


if __name__ == "__main__":
    main()
