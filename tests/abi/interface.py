# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The public interfaces as facts, each a name and a value. Run, it records the new ones."""
import pathlib
import re
import struct
import subprocess
import sys
import tempfile

from abi import commands

HERE = pathlib.Path(__file__).resolve().parent
ROOT = HERE.parent.parent
INCLUDE = ROOT / "include"
SYMBOLS = ROOT / "debian/libnavtty1.symbols"
# These follow the last member of an enum, and so move when it grows.
MOVING = {"NAVTTY_A_MAX", "NAVTTY_COUNTER_MAX"}


def output_of(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, **options).stdout


def gcc(include, *options, prefix="", source=""):
    return output_of(prefix + "gcc", f"-I{include}", f"-I{include}/uapi", *options, "-xc", "-",
                     input="#include <navtty.h>\n" + source)


def layout_expressions(code):
    for name, body in re.findall(r"(struct navtty_\w+) \{(.*?)\}", code, re.S):
        yield f"sizeof({name})"
        for member, array in re.findall(r"(\w+)(\[\w+\])?;", body):
            if member.startswith("reserved"):
                continue
            yield f"offsetof({name}, {member})"
            yield f"SIZE({name}, {member})"
            if not array:
                yield f"IS_SIGNED({name}, {member})"


def evaluate(expressions, include, prefix):
    """Read the values from an object file, so that a cross compiler's need not be run."""
    source = ("#define SIZE(type, member) sizeof(((type *)0)->member)\n"
              "#define IS_SIGNED(type, member) ((__typeof__(((type *)0)->member))-1 < 0)\n"
              f"const long long values[] = {{ {', '.join(expressions)} }};\n")
    with tempfile.NamedTemporaryFile() as file:
        gcc(include, "-c", "-o", file.name, prefix=prefix, source=source)
        output_of(prefix + "objcopy", "-O", "binary", "-j", ".rodata", file.name)
        values = struct.unpack(f"={len(expressions)}q", pathlib.Path(file.name).read_bytes())
    return dict(zip(expressions, map(str, values)))


def constants(include=INCLUDE, prefix=""):
    """Every enum value, macro and structure layout of both headers"""
    code = gcc(include, "-E", "-P", prefix=prefix)
    macros = re.findall(r"^#define (NAVTTY_\w+) (\S.*)", gcc(include, "-E", "-dM"), re.M)
    texts = {name: value for name, value in macros if value.startswith('"')}
    names = re.findall(r"[{,]\s*(NAVTTY_\w+)", code) + sorted(dict(macros).keys() - texts.keys())
    expressions = [name for name in names if name not in MOVING] + list(layout_expressions(code))
    return evaluate(expressions, include, prefix) | dict(sorted(texts.items()))


def functions(include=INCLUDE):
    """The type of each function that navtty.h declares"""
    with tempfile.NamedTemporaryFile("r") as file:
        gcc(include, "-fsyntax-only", "-aux-info", file.name)
        listing = pathlib.Path(file.name).read_text()
    found = re.findall(r"extern (.*?)(navtty_\w+) (\(.*\));", listing)
    return dict(sorted((name, result + parameters) for result, name, parameters in found))


def callbacks(include=INCLUDE):
    """The type of each function that a program hands in, without the parameters' names"""
    found = re.findall(r"typedef ([^;]*?)(navtty_\w+_fn)\((.*?)\);", gcc(include, "-E", "-P"), re.S)
    return {name: " ".join(re.sub(r" ?\w+(?=[,)])", "", f"{result}({parameters})").split())
            for result, name, parameters in found}


def options(navtty):
    """The byte of a record's options that holds each choice of each format, and its value"""
    facts = {}
    for section in re.split(r"^## ", output_of(navtty, "formats", "--all"), flags=re.M)[1:]:
        lines = re.findall(r"^- \*\*Option\*\* `(\w+)=(.*?`(?: \(default\))?)\. ", section, re.M)
        for index, (option, choices) in enumerate(lines):
            for value, choice in enumerate(re.findall(r"`(.*?)`", "`" + choices), 1):
                facts[f"{section.split()[0]},{option}={choice}"] = f"byte {index} is {value}"
    return dict(sorted(facts.items()))


def exported(library):
    return set(output_of("nm", "-D", "--defined-only", "--just-symbols", library).split())


def packaged():
    """Each symbol of the Debian package, and the version that brought it"""
    return dict(re.findall(r"^ (\w+)@Base (\S+)", SYMBOLS.read_text(), re.M))


def recorded(kind):
    lines = (HERE / f"{kind}.txt").read_text().splitlines()
    return dict(line.split(": ", 1) for line in lines if not line.startswith("#"))


def broken(promised, found):
    return [f"{name} was {value}, and is {found.get(name, 'gone')}"
            for name, value in promised.items() if found.get(name) != value]


def record(version):
    found = {"constants": constants(), "functions": functions(), "callbacks": callbacks(),
             "options": options(ROOT / "build/navtty"), "flags": commands.flags(),
             "configuration": commands.configuration(), "output": commands.output()}
    faults = [fault for kind in found for fault in broken(recorded(kind), found[kind])]
    if faults:
        sys.exit("\n".join(["Nothing is recorded, since these would break the promise:", *faults]))
    for kind, facts in found.items():
        (HERE / f"{kind}.txt").write_text(
            "# SPDX-License-Identifier: GPL-2.0-only OR MIT\n"
            '# These never change. "make record-interface" adds new ones.\n'
            + "".join(f"{name}: {value}\n" for name, value in facts.items()))
    since = packaged()
    SYMBOLS.write_text(
        "libnavtty.so.1 libnavtty1 #MINVER#\n* Build-Depends-Package: libnavtty-dev\n"
        + "".join(f" {name}@Base {since.get(name, version)}\n" for name in found["functions"]))


if __name__ == "__main__":
    record(sys.argv[1])
