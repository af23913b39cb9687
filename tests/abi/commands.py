# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What the tools take and print, as facts for interface.py"""
import json
import re
import subprocess

import pcaps
from harness import NAVTTY, NAVTTYD, decode, encode, run, shell

# A format of a later version, so that any values pass with it
UNKNOWN_FORMAT = 0xffff
# The members of a record's header that JSON gives as a word
WORDS = ["checksum", "health", "roll_kind", "stamp_source", "clock", "reason"]
EVENTS = {pcaps.LOSS: [bytes(16)], pcaps.PULSE: [bytes(1)], pcaps.CLOCK: [bytes(74)],
          pcaps.LINE: [bytes(4) + bytes([8, 78, 1, batching]) + bytes(8) for batching in (1, 2)]}


def ask(*command):
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)


def is_known(command, flag, takes_value):
    """Either way the command line is wrong, so nothing is run."""
    answer = ask(*command, flag, *([] if takes_value else ["--no-such-flag"])).stderr
    return re.search("requires an argument|must follow" if takes_value else "no-such-flag", answer)


def flags():
    """Each flag that a command's help names and the command knows, and each format"""
    names = re.findall(r"^  (\w+) ", ask(NAVTTY, "--help").stdout, re.M)
    facts = {}
    for name, command in [*((name, [NAVTTY, name]) for name in names), ("navttyd", [NAVTTYD])]:
        for short, flag, value in re.findall(r"^ +(?:(-\w), )?(--[\w-]+)( \S)?",
                                             ask(*command, "--help").stdout, re.M):
            if is_known(command, flag, value):
                facts[f"{name} {flag}"] = "takes a value" if value else "takes none"
            if short and is_known(command, short, value):
                facts[f"{name} {short}"] = flag
    for line in ask(NAVTTY, "formats").stdout.splitlines():
        facts[f"formats {line.split()[0]}"] = "a format"
    return facts


def configuration():
    """Each key with its default, and each word that it takes"""
    code = shell("gcc -E -P -Iinclude -Iinclude/uapi -Ilib -Ikernel lib/config/keys.c")
    facts = {}
    for section, table in re.findall(r'\{ "(\w+)", (\w+_keys) \}', code):
        for row in re.search(table + r"\[\] = (.*?);", code, re.S)[1].split(".name = ")[1:]:
            key, default, rest = re.match(r'\("(\w+)"\).*?NT_KEY_\w+(?:, "(.*?)")?(.*)', row,
                                          re.S).groups()
            facts[f"[{section}] {key}"] = f"is {default} unless given" if default else "a key"
            facts |= {f"[{section}] {key} = {word}": "a choice"
                      for word in re.findall(r'"(\w+)"', rest)}
    groups = re.findall(r'NT_GROUP_\w+\] = \{\s*"(\w+)"', shell("cat lib/vessel/vessel.c"))
    return facts | {f"[priority] {group}": "a key" for group in groups}


def read_back(packets):
    recording = pcaps.pcap([(0, packet) for packet in packets], link=pcaps.RECORDING)
    return [json.loads(line)
            for line in run("decode", "--all", stdin=recording, status=None).stdout.splitlines()]


def output():
    """The keys of each kind of record, the words of their values, and the columns of CSV"""
    header = pcaps.Header(format=UNKNOWN_FORMAT, utc=1, latency=1, stamp_source=5, clock=4)
    values = {quantity: 0 for quantity in range(1, 64)}
    records = read_back([
        pcaps.record(pcaps.FRAME, 0, header, values, raw=b"x"),
        pcaps.record(pcaps.REJECTED, 0, header, raw=b"x"),
        *(pcaps.record(kind, 0, header, event=event) for kind in EVENTS for event in EVENTS[kind])])
    records += decode(encode("tss1,mux=yes", {"roll_deg": 1, "pitch_deg": 2, "heave_up_m": 3})
                      + b"$HEHDT,361,T\r\n")
    facts = {f"{record['type'] if 'detail' not in record else 'frame'} {key}": "a key"
             for record in records for key in record}
    for key in WORDS:
        kind = pcaps.REJECTED if key == "reason" else pcaps.FRAME
        records = read_back(
            pcaps.record(kind, 0, header._replace(**{key: number}), values, raw=b"x")
            for number in range(3 if key == "checksum" else 16))
        facts |= {f"{key} {number}": record[key] for number, record in enumerate(records)
                  if record.get(key, "unknown") != "unknown"}
    columns = ask(NAVTTY, "decode", "--csv").stdout.strip().split(",")
    return facts | {f"CSV column {number}": name for number, name in enumerate(columns, 1)}
