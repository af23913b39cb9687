# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""make install and uninstall, and what they put there: man pages, completion, the example."""
import re

import pytest

from harness import ROOT, run, sentence, shell

pytestmark = pytest.mark.slow


def files_in(root):
    return {str(path.relative_to(root)) for path in root.rglob("*") if not path.is_dir()}


def commands():
    return re.findall(r"^  (\w+) ", run("--help").stdout.decode(), re.M)


@pytest.fixture(scope="module", name="root")
def installed_root(tmp_path_factory):
    root = tmp_path_factory.mktemp("installed")
    shell('make -s install DESTDIR="$root" PREFIX=/opt/nav', root=root)
    return root


@pytest.fixture(name="prefix")
def installed_prefix(root):
    return root / "opt/nav"


def test_uninstall_removes_what_install_put_there_and_nothing_else(tmp_path):
    root = tmp_path / "with space"
    others = {"usr/local/bin/other", "usr/local/share/doc/navtty/notes", "etc/navtty/navttyd.conf"}
    for name in others:
        (root / name).parent.mkdir(parents=True)
        (root / name).touch()
    shell('make -s install DESTDIR="$root"', root=root)
    assert files_in(root) > {"usr/local/bin/navtty", "usr/local/lib/udev/rules.d/60-navtty.rules"}
    assert list(root.glob("usr/src/navtty-*/dkms.conf"))
    shell('make -s uninstall DESTDIR="$root"', root=root)
    assert files_in(root) == others
    assert not list(root.glob("usr/src/*"))


def test_everything_is_under_the_prefix_and_names_it(root, prefix):
    assert all(name.startswith("opt/nav/") for name in files_in(root))
    unit = (prefix / "lib/systemd/system/navttyd.service").read_text()
    assert "ExecStart=/opt/nav/sbin/navttyd " in unit and "/usr/sbin" not in unit
    assert not shell('grep -rIlE "@[A-Z]+@|$root" "$root" || true', root=root)


def test_the_module_source_is_whole_and_of_this_version(prefix):
    version = run("--version").stdout.split()[1].decode()
    source = prefix / f"src/navtty-{version}"
    wanted = {f"kernel/{name}" for name in files_in(ROOT / "kernel")
              if re.search(r"(?<!\.mod)\.[ch]$|Kbuild$", name)}
    assert files_in(source) == wanted | {"dkms.conf", "include/uapi/linux/navtty.h"}
    assert f'PACKAGE_VERSION="{version}"' in (source / "dkms.conf").read_text()
    assert (ROOT / "debian/changelog").read_text().startswith(f"navtty ({version})")


@pytest.mark.parametrize("tool", ["bin/navtty", "sbin/navttyd"])
def test_a_tool_uses_the_shared_library_with_no_rpath(prefix, tool):
    dynamic = shell('readelf -d "$tool"', tool=prefix / tool)
    assert "[libnavtty.so.1]" in dynamic and not re.search("RPATH|RUNPATH", dynamic)
    assert shell('"$tool" --version', tool=prefix / tool, LD_LIBRARY_PATH=prefix / "lib")


@pytest.mark.parametrize("compiler, module", [("cc", "navtty"), ("g++ -xc++", "libnavtty")])
def test_the_example_builds_with_pkg_config_alone(root, prefix, tmp_path, compiler, module):
    (tmp_path / "log").write_bytes(sentence("HETHS,92.35,A") + sentence("HEROT,1.0,A"))
    printed = shell(f"""cd "$work"
        {compiler} -Wall -Werror "$example" $(pkg-config --cflags --libs {module})
        ./a.out log""", work=tmp_path, example=prefix / "share/doc/navtty/examples/heading.c",
                    PKG_CONFIG_SYSROOT_DIR=root, PKG_CONFIG_LIBDIR=prefix / "lib/pkgconfig",
                    LD_LIBRARY_PATH=prefix / "lib")
    assert printed == "ths 92.35 ok\n"


def test_the_man_pages_render_without_a_warning(prefix):
    pages = list(prefix.glob("share/man/man?/*"))
    assert len(pages) == 5
    for page in pages:
        assert not shell('groff -man -ww -z "$page" 2>&1', page=page)


def test_each_help_has_examples_and_stands_whole_in_the_man_page(prefix):
    page = "".join(shell("groff -man -Tascii -P-cbou $page",
                         page=prefix / "share/man/man1/navtty.1").split())
    assert "decode" in commands()
    for command in commands():
        text = run(command, "--help").stdout.decode()
        assert run("help", command).stdout.decode() == text
        assert re.search(rf"^Examples:\n(  .*\n)*  .*navtty {command}\b", text, re.M)
        assert "".join(text.removeprefix("Usage:").split()) in page, command


@pytest.mark.parametrize("line, words", [
    ("navtty de", ["decode"]),
    ("navtty decode --c", ["--count", "--csv"]),
    ("navtty dump --open", ["--openrvdas"]),
    ("navtty decode -f em", ["em1000", "em3000"]),
    ("navtty sim --to km", ["km-binary"]),
    ("navtty formats gga em3", ["em3000"]),
    ("navtty decode -f tss1,h", ["tss1,heave=local", "tss1,heave=remote"]),
    ("navtty decode -f tss1,heave=local,dialect=ma", ["mahrs", "marinus"]),
    ("navtty set --interrupt-stamps ", ["no", "yes"]),
    ("navtty send -t ", []),
    ("navtty decode ", []),
    ("navttyd --c", ["--check", "--config"]),
    ("navttyd -c ", []),
])
def test_completion(prefix, line, words):
    printed = shell("""set +e
        . "$prefix/share/bash-completion/completions/${COMP_LINE%% *}"
        _navtty navtty "${COMP_LINE##*[ =]}"
        echo "${COMPREPLY[@]}" """, prefix=prefix, COMP_LINE=line, COMP_POINT=len(line),
                    PATH=f"{prefix}/bin:{prefix}/sbin:/usr/bin:/bin",
                    LD_LIBRARY_PATH=prefix / "lib")
    assert sorted(printed.split()) == words
