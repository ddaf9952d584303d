"""Checks the manual against the code.

Each C++ block must follow a comment that names an example, `<!-- examples/NAME.cpp -->`, and be a
run of that file's lines, apart from their common indentation. Each relative link must lead to a
file, and to a heading if it names one. With --quick-start-output, standard input must instead be
the first text block after the README's quick start.
"""

import difflib
import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

README = Path("README.md")
CODE = re.compile(r"(?:<!-- (\S+) -->\s*)?^```(?:cpp|c\+\+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
FENCED = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\(([^)\s:]+)\)")


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def is_excerpt(block: str, source: str) -> bool:
    wanted = textwrap.dedent(block)
    size = len(block.splitlines())
    lines = source.splitlines(keepends=True)
    return any(textwrap.dedent("".join(lines[i : i + size])) == wanted for i in range(len(lines)))


def code_faults(page: Path) -> Iterator[str]:
    for name, block in CODE.findall(read(page)):
        start = block.partition("\n")[0].strip()
        if not name.startswith("examples/") or not Path(name).is_file():
            yield f"{page}: the block that starts `{start}` names no example"
        elif not is_excerpt(block, read(Path(name))):
            yield f"{page}: the block that starts `{start}` is not in {name}"


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", read(page)), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


def link_faults(page: Path) -> Iterator[str]:
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub("", read(page)))
    for link in LINK.findall(prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"{page}: the link to {link} leads nowhere"


def quick_start_faults(output: str) -> Iterator[str]:
    shown = re.search(r"<!-- examples/quick_start.cpp -->.*?```text\n(.*?)```", read(README), re.S)
    if shown is None:
        yield f"{README} shows no output of the quick start"
        return
    yield from difflib.unified_diff(
        shown[1].splitlines(), output.splitlines(), str(README), "quick_start", lineterm=""
    )


def main() -> int:
    if sys.argv[1:] == ["--quick-start-output"]:
        found = list(quick_start_faults(sys.stdin.read()))
    else:
        pages = [README, *sorted(Path("docs").rglob("*.md"))]
        found = [fault for page in pages for fault in (*code_faults(page), *link_faults(page))]
    for fault in found:
        print(fault)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
