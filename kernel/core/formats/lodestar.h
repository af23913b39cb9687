/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Sonardyne's multiplex packet, and rows that its messages share. */
#ifndef NAVTTY_CORE_LODESTAR_H
#define NAVTTY_CORE_LODESTAR_H

#include "nmea.h"

#define NT_DLE			0x10
#define NT_STX			0x02
#define NT_ETX			0x03

/* The packet's ID is one big-endian word. */
#define NT_MUX_TIMESTAMPED	0x8000
#define NT_MUX_RESERVED		0x4000
#define NT_MUX_SID_SHIFT	10
#define NT_MUX_SID_MAX		15
#define NT_MUX_MID_MAX		1023

#define NT_MUX_MID_ANY		255	/* for a telegram that has no ID of its own */
#define NT_MUX_ID_SIZE		2
#define NT_MUX_TIME_SIZE	6
#define NT_MUX_PAYLOAD_MAX	2047

/* @choice is 0, or 1 + the choice for the format's first option that this ID stands for. */
struct nt_mux_message {
	u16 mid;
	u16 format;
	u8 choice;
};

/* Ends at a row without a format. The first row that fits counts, in either direction. */
extern const struct nt_mux_message nt_mux_messages[];

/* For a telegram that is sent both plain and multiplexed */
#define NT_MULTIPLEXABLE	.wrapper = NAVTTY_FORMAT_LODESTAR_MUX

#define NT_MULTIPLEXED(bytes, table) \
	.framing = NT_PAYLOAD, NT_MULTIPLEXABLE, .size = (bytes), .fields = (table)

#define NT_SYSTEM_TIME(offset) \
	NT_IS(SYSTEM_TIME_S), NT_U48(offset), .scale = NT_MICRO, .flags = NT_OPTIONAL

extern const struct nt_code nt_lodestar_time_sources[];

/* The self test's bits that bear on health. lib/status has their names. */
struct nt_bist_verdict {
	u8 at;
	u8 width;
	u8 health;
	u64 mask;
};

#define NT_BIST_SIZE	48

/* Ends at a row without a mask */
extern const struct nt_bist_verdict nt_bist_verdicts[];

/* Apply the table and the verdicts to the binary form. */
void nt_bist_decode(struct nt_decode *decode, const u8 bytes[NT_BIST_SIZE]);

enum nt_pson_time { NT_PSON_SYSTEM_TIME, NT_PSON_UTC };

static inline u64 nt_psonss_options(u8 unit)
{
	return NT_CHOOSE(0, unit == 'F');
}

u64 nt_psimssb_options(u8 coordinates, u8 orientation, u8 additional);

enum nt_digiquartz_unit { NT_UNIT_UNKNOWN, NT_UNIT_KPA, NT_UNIT_M, NT_UNIT_PSI };

#endif /* NAVTTY_CORE_LODESTAR_H */
