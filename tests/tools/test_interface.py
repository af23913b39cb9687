# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What tests/abi records still holds. Additions pass."""
import shutil

import pytest

from abi import commands, interface
from harness import NAVTTY, ROOT, shell


def assert_kept(kind, found):
    promised = interface.recorded(kind)
    assert promised
    assert interface.broken(promised, found) == []


def changed(tmp_path, name, old, new):
    """A copy of the headers, with a change in one"""
    include = shutil.copytree(interface.INCLUDE, tmp_path / "include")
    text = (include / name).read_text()
    assert old in text
    (include / name).write_text(text.replace(old, new))
    return include


@pytest.mark.parametrize("prefix", ["", "i686-linux-gnu-"], ids=["native", "32 bits"])
def test_numbers_and_layouts(prefix):
    assert_kept("constants", interface.constants(prefix=prefix))


def test_function_types():
    assert_kept("functions", interface.functions())
    assert_kept("callbacks", interface.callbacks())


def test_format_options_keep_their_index_and_choices_their_order():
    assert_kept("options", interface.options(NAVTTY))


@pytest.mark.parametrize("kind", ["flags", "configuration", "output"])
def test_the_tools(kind):
    assert_kept(kind, getattr(commands, kind)())


@pytest.mark.slow
def test_the_library_exports_what_the_header_declares_and_nothing_else():
    shell("make -s build/libnavtty.so")
    exported = interface.exported(ROOT / "build/libnavtty.so")
    assert exported == interface.functions().keys()
    assert exported >= interface.packaged().keys() == interface.recorded("functions").keys()
    assert "soname: [libnavtty.so.1]" in shell("LC_ALL=C readelf -d build/libnavtty.so")


@pytest.mark.slow
@pytest.mark.parametrize("compiler", ["gcc -xc -std=c11 -pedantic", "g++ -xc++ -std=c++11"])
@pytest.mark.parametrize("header", ["navtty.h", "linux/navtty.h"])
def test_a_header_compiles_alone(compiler, header):
    shell(f"echo '#include <{header}>' | "
          f"{compiler} -Wall -Wextra -Werror -Iinclude -Iinclude/uapi -fsyntax-only -")


@pytest.mark.slow
@pytest.mark.parametrize("old, new, prefix, fault", [
    ("NAVTTY_Q_ROLL_DEG = 3", "NAVTTY_Q_ROLL_DEG = 99", "", "NAVTTY_Q_ROLL_DEG was 3, and is 99"),
    ("__u16 port;\n\t__u16 format;", "__u16 format;\n\t__u16 port;", "",
     "offsetof(struct navtty_record_header, port) was 64, and is 66"),
    ("__s32 latency_ns", "__u32 latency_ns", "",
     "IS_SIGNED(struct navtty_record_header, latency_ns) was 1, and is 0"),
    ("__s64 value;", "long value;", "i686-linux-gnu-",
     "sizeof(struct navtty_value) was 16, and is 12"),
    ('"events"\n', '"news"\n', "", 'NAVTTY_GROUP_EVENTS was "events", and is "news"'),
    ("\t__NAVTTY_A_COUNT,", "\tNAVTTY_A_NEW,\n\t__NAVTTY_A_COUNT,", "", None),
], ids=["number", "order", "sign", "32 bits only", "text", "addition"])
def test_the_check_sees_a_change(tmp_path, old, new, prefix, fault):
    include = changed(tmp_path, "uapi/linux/navtty.h", old, new)
    faults = interface.broken(interface.recorded("constants"), interface.constants(include, prefix))
    assert fault in faults if fault else not faults


@pytest.mark.slow
@pytest.mark.parametrize("kind, old, new, name", [
    ("functions", "int64_t navtty_now_ns(void);", "", "navtty_now_ns"),
    ("functions", "int64_t navtty_now_ns(", "long long navtty_now_ns(", "navtty_now_ns"),
    ("callbacks", "int priority, const char *message", "const char *message", "navtty_log_fn"),
], ids=["lost", "result", "callback"])
def test_the_check_sees_a_changed_function(tmp_path, kind, old, new, name):
    found = getattr(interface, kind)(changed(tmp_path, "navtty.h", old, new))
    assert [line.split()[0] for line in interface.broken(interface.recorded(kind), found)] == [name]
