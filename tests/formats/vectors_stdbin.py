# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""iXblue's standard binary: pitch is bow down, and its axes are forward, port and up."""
import struct

from vector import Vector

NAN = bytes.fromhex("7FC00000")


def reals(*values):
    return struct.pack(f">{len(values)}f", *values)


def sealed(head):
    return head + struct.pack(">I", sum(head))


def frame(version, navigation=None, extended=None, external=None, stamp=(0, 1)):
    """Each kind of block is a dict from its bit to its bytes."""
    kinds = [navigation or {}, extended or {}, external or {}]
    masks = [sum(1 << bit for bit in kind) for kind in kinds]
    bodies = [b"".join(kind[bit] for bit in sorted(kind)) for kind in kinds]
    if version == 2:
        del masks[1]
    head = b"IX" + struct.pack(f">B{len(masks)}I", version, *masks)
    if version > 3:
        head += struct.pack(">H", len(bodies[0] + bodies[1]))
    body = struct.pack(">II", *stamp) + b"".join(bodies)
    return sealed(head + struct.pack(">H", len(head) + 2 + len(body) + 4) + body)


def command(start, text):
    return sealed(start + struct.pack(">BH", 3, 9 + len(text)) + text)


def moving(sign):
    """The blocks and the record of a vessel that is port up, bow up and rising, or the reverse"""
    def signed(*values):
        return reals(*(sign * value for value in values))

    blocks = {
        0: reals(123.5) + signed(2.25, -1.5), 2: signed(0.5, 0.75, 0.25, -0.125),
        3: struct.pack(">I", 451960000) + signed(0.375), 4: signed(1.5, 2.5, -3.5),
        5: signed(1, -2, -3), 6: signed(0.5, -0.25, -0.75),
        7: struct.pack(">ddBf", sign * 48.5, 4.25 if sign > 0 else 355.75, 0, 12.5),
        9: signed(1, 2, 3), 13: struct.pack(">BBH", 29, 2, 2024),
        21: signed(0.5, 0.25, -0.125), 22: signed(4, -5, -6), 28: reals(0.5, 0.25, 9.75),
    }
    record = {key: sign * value for key, value in {
        "roll_deg": 2.25, "pitch_deg": 1.5, "heave_up_m": 0.5, "remote_heave_up_m": 0.75,
        "surge_forward_m": 0.25, "sway_starboard_m": 0.125, "delayed_heave_up_m": 0.375,
        "heading_rate_dps": 1.5, "roll_rate_dps": 2.5, "pitch_rate_dps": 3.5,
        "rate_x_dps": 1, "rate_y_dps": 2, "rate_z_dps": 3, "acceleration_x_mps2": 0.5,
        "acceleration_y_mps2": 0.25, "acceleration_z_mps2": 0.75, "lat_deg": 48.5,
        "lon_deg": 4.25, "velocity_north_mps": 1, "velocity_east_mps": 2,
        "velocity_down_mps": -3, "heave_up_mps": 0.5, "surge_forward_mps": 0.25,
        "sway_starboard_mps": 0.125, "velocity_x_mps": 4, "velocity_y_mps": 5,
        "velocity_z_mps": 6}.items()}
    record.update(heading_deg=123.5, altitude_m=12.5, delayed_heave_time_s=45196,
                  specific_force_x_mps2=0.5, specific_force_y_mps2=-0.25,
                  specific_force_z_mps2=-9.75, sensor_time="2024-02-29T12:34:56.789Z")
    return frame(3, blocks, stamp=(452967890, 1)), record


LEVEL = {0: reals(90, 0, 0)}
AT_REST = {"heading_deg": 90, "roll_deg": 0, "pitch_deg": 0}
FIX = struct.pack(">iBBdd", 36000000, 0, 4, -33.5, 289.75) + reals(7.5, 0.5, 0.25, 1, 0, 20)

VECTORS = [
    Vector("stdbin", "up", *moving(1)),
    Vector("stdbin", "down", *moving(-1)),
    Vector("stdbin", "attitude alone",
           bytes.fromhex("49 58 03 00000001 00000000 00000000 0029 00002710 00000001"
                         "42B40000 3F800000 BF800000 000003FA"),
           {"heading_deg": 90, "roll_deg": 1, "pitch_deg": 1, "sensor_time": "00:00:01.000",
            "roll_kind": "euler", "health": "unknown"}),
    Vector("stdbin,version=2", "settling",
           frame(2, {**LEVEL, 20: struct.pack(">I", 1 << 5 | 1 << 30)}),
           {**AT_REST, "health": "settling"}),
    Vector("stdbin,version=5", "invalid",
           frame(5, {**LEVEL, 20: struct.pack(">I", 7 | 1 << 27)}),
           {"heading_deg": None, "health": "invalid"}, encodes={**AT_REST, "health": "invalid"}),
    Vector("stdbin", "above the ellipsoid",
           frame(3, {7: struct.pack(">ddBf", 1, 2, 1, 50)}),
           {"lat_deg": 1, "lon_deg": 2, "ellipsoid_height_m": 50, "altitude_m": None}),
    Vector("stdbin,direction=input", "aiding",
           frame(3, external={0: struct.pack(">iB", 36000000, 0), 1: FIX,
                              4: struct.pack(">iBf", 36000000, 0, -1.5) + NAN}, stamp=(0, 0)),
           {"lat_deg": -33.5, "lon_deg": -70.25, "altitude_m": 7.5, "geoid_separation_m": 20,
            "fix_quality": 4, "lat_sd_m": 0.5, "lon_sd_m": 0.25, "altitude_sd_m": 1,
            "water_velocity_x_mps": -1.5, "sensor_time": "01:00:00.000", "health": "ok"}),
    Vector("stdbin", "aiding with a delay",
           frame(2, external={5: struct.pack(">iBff", -2500, 1, 2, 0.5)}, stamp=(0, 0)),
           {"water_velocity_x_mps": 2, "sensor_time": None,
            "detail": {"version": 2, "direction": "input",
                       "em_log2": {"time_s": -0.25, "id": 1, "water_speed_forward_mps": 2,
                                   "speed_sd_mps": 0.5}}}),

    Vector("stdbin-command", "up", command(b"CM", b"$PIXSE,CONFIG,SAVE__*5C\r\n"),
           {"detail": {"text": "$PIXSE,CONFIG,SAVE__*5C\r\n"}}),
    Vector("stdbin-command", "down", command(b"AN", b"done"),
           {"detail": {"kind": "answer", "text": "done"}}),
    Vector("stdbin-command", "binary answer", bytes.fromhex("41 4E 03 000D DEADBEEF 000003D7"),
           {"checksum": "ok", "detail": {"kind": "answer", "data": "deadbeef"}}),
]
