#!/usr/bin/python3
"""Makes a manual page of a template, whose line @HELP@ stands for all that the program's --help says.

usage: make_page.py PROGRAM TEMPLATE OUTPUT
"""
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

# Groups of options that several commands share. Each is printed once, after the commands.
SHARED_GROUPS = ("Planning options", "Reading options")
COMMAND_HEADINGS = ("Commands", "Subcommands")

Sections = dict[str, list[str]]


def escape(text: str) -> str:
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq")


def read_help(command: list[str]) -> Sections:
    """The help's lines under each heading. Those before the first heading come under ""."""
    text = subprocess.run([*command, "--help"], check=True, capture_output=True, text=True).stdout
    # An entry's later lines are indented further than its first.
    text = re.sub(r"\n {3,}", "  ", text)
    sections: Sections = {"": []}
    heading = ""
    for line in filter(str.strip, text.splitlines()):
        if re.fullmatch(r"[A-Z][A-Za-z ]*:", line):
            heading = line[:-1]
        else:
            sections.setdefault(heading, []).append(line)
    return sections


def format_lines(heading: str, lines: list[str]) -> Iterator[str]:
    if heading.startswith("Example"):
        yield from (".PP", heading + ":", ".RS", ".nf", *(escape(line.strip()) for line in lines), ".fi", ".RE")
        return
    for line in lines:
        # The description follows two spaces or a remark in brackets.
        if entry := re.fullmatch(r"  (\S.*?)(?:(?:  +|(?<=\)) )(.*))?", line.rstrip()):
            yield from (".TP", "\\fB" + escape(entry[1].replace(",", ", ")) + "\\fR")
            line = entry[2] or ""
        elif not line.startswith(" "):
            yield ".PP"
        if line:
            yield escape(" ".join(line.split()))


def format_commands(command: list[str], sections: Sections, shared: Sections) -> Iterator[str]:
    """Describes the commands that `sections` lists, and collects their shared groups in `shared`."""
    for line in (line for heading in COMMAND_HEADINGS for line in sections.get(heading, [])):
        inner_command = [*command, line.split()[0]]
        inner = read_help(inner_command)
        if any(heading in inner for heading in COMMAND_HEADINGS):
            yield from format_commands(inner_command, inner, shared)
            continue
        *description, usage = inner.pop("")
        yield ".SS " + escape(usage.removeprefix("Usage: "))
        yield escape(" ".join(description) + ".")
        for group in filter(inner.__contains__, SHARED_GROUPS):
            shared.setdefault(group, inner[group])
            del inner[group]
            yield f"It takes the {group.lower()}."
        for heading, lines in inner.items():
            yield from format_lines(heading, [line for line in lines if not re.match(r"  (-h,|--json)", line)])


def format_program(program: str) -> Iterator[str]:
    sections = read_help([program])
    shared: Sections = {}
    for heading, lines in sections.items():
        if heading in COMMAND_HEADINGS:
            yield ".SH COMMANDS"
            yield from format_commands([program], sections, shared)
        elif heading.startswith("Example"):
            yield from format_lines(heading, lines) if not shared else ()
        elif heading:
            yield ".SH " + heading.upper()
            yield from format_lines(heading, lines)
    for heading, lines in shared.items():
        yield ".SH " + heading.upper()
        yield from format_lines(heading, lines)


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    program, template, output = sys.argv[1:]
    page = Path(template).read_text(encoding="utf-8").replace("@HELP@", "\n".join(format_program(program)))
    Path(output).write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
