/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the Doppler log formats of Teledyne RDI share, with each other and with the library. */
#ifndef NAVTTY_CORE_RDI_H
#define NAVTTY_CORE_RDI_H

#include "families.h"

#define NT_RDI_BEAMS		4
#define NT_RDI_AXES		3
#define NT_RDI_NO_VELOCITY	0x8000
#define NT_RDI_DECI		NT_SCALE(1, 10)

enum nt_rdi_coordinates { NT_RDI_BEAM, NT_RDI_INSTRUMENT, NT_RDI_SHIP, NT_RDI_EARTH };
enum nt_rdi_reference { NT_RDI_BOTTOM, NT_RDI_WATER };

/* The quantity along each axis, or 0. The third axis points up and its quantity down. */
extern const u8 nt_rdi_axes[NT_RDI_WATER + 1][NT_RDI_EARTH + 1][NT_RDI_AXES];

/* Whether the four velocities at @bytes are a solution. @sense is -1 if the bottom moves. */
bool nt_rdi_set_velocity(struct nt_decode *decode, const u8 *bytes, enum nt_rdi_reference reference,
			 enum nt_rdi_coordinates coordinates, int sense);

/* The mean of the beams that found the bottom, if at least three did */
void nt_rdi_set_water_depth(struct nt_decode *decode, const s32 ranges_cm[NT_RDI_BEAMS]);

/* One row for each beam or axis */
#define NT_RDI_FOUR(stem, unit, offset, kind, bytes, ...)				\
	{ .name = stem "1" unit, NT_AT(offset, kind, bytes), __VA_ARGS__ },		\
	{ .name = stem "2" unit, NT_AT((offset) + (bytes), kind, bytes), __VA_ARGS__ },	\
	{ .name = stem "3" unit, NT_AT((offset) + 2 * (bytes), kind, bytes), __VA_ARGS__ }, \
	{ .name = stem "4" unit, NT_AT((offset) + 3 * (bytes), kind, bytes), __VA_ARGS__ }

#define NT_RDI_VELOCITY	.scale = NT_MILLI, .flags = NT_MARKED, .mark = NT_RDI_NO_VELOCITY
#define NT_RDI_VELOCITIES(stem, offset) \
	NT_RDI_FOUR(stem, "_mps", offset, NT_INT, 2, NT_RDI_VELOCITY)

#define NT_RDI_CLOCK(offset)								\
	{ .quantity = NT_HOUR, NT_U8(offset), .flags = NT_OPTIONAL },			\
	{ .quantity = NT_MINUTE, NT_U8((offset) + 1), .flags = NT_OPTIONAL },		\
	{ .quantity = NT_SECOND, NT_U8((offset) + 2), .flags = NT_OPTIONAL },		\
	{ .quantity = NT_FRACTION, NT_U8((offset) + 3), .scale = NT_CENTI, .flags = NT_OPTIONAL }

extern const struct nt_code nt_rdi_self_test_codes[];
#define NT_RDI_SELF_TEST(offset) \
	.name = "self_test", NT_U16(offset), .codes = nt_rdi_self_test_codes, .flags = NT_FLAGS

/* Three options in a row. The rows below take the number of the first. */
#define NT_RDI_ATTITUDE_OPTIONS								\
	{ "heading", "Magnetic, if it is from the unit's compass with no variation set.", \
	  NT_CHOICES("true", "magnetic"), true },					\
	{ "tilt", "Roll and pitch are the vessel's with beam 3 forward, and reversed with it " \
	  "aft. For any other mounting, instrument leaves them in the detail.",		\
	  NT_CHOICES("vessel", "reversed", "instrument"), true },			\
	{ NT_ROLL_OPTION }

#define NT_RDI_HEADING(first, ...)							\
	{ NT_IS(HEADING_DEG), .when = NT_WHEN(first, BIT(0)), __VA_ARGS__ },		\
	{ NT_IS(HEADING_MAGNETIC_DEG), .when = NT_WHEN(first, BIT(1)), __VA_ARGS__ }

#define NT_RDI_TILT(first, what, key, ...)						\
	{ NT_IS(what), .when = NT_WHEN((first) + 1, BIT(0) | BIT(1)),			\
	  .flip = NT_WHEN((first) + 1, BIT(1)), __VA_ARGS__ },				\
	{ .name = "instrument_" key, .when = NT_WHEN((first) + 1, BIT(2)), __VA_ARGS__ }

/* PD0 */

enum nt_pd0_id {
	NT_PD0_FIXED_LEADER = 0x0000,
	NT_PD0_VARIABLE_LEADER = 0x0080,
	NT_PD0_BOTTOM_TRACK = 0x0600,
};

/* Offsets in the header ... */
#define NT_PD0_SPARE		4
#define NT_PD0_BLOCK_COUNT	5
#define NT_PD0_OFFSETS		6
/* ... in the fixed leader ... */
#define NT_PD0_CONFIGURATION	4
#define NT_PD0_CELL_COUNT	9
#define NT_PD0_TRANSFORM	25
#define NT_PD0_SENSORS_USED	30
#define NT_PD0_SENSORS_FITTED	31
/* ... in the variable leader ... */
#define NT_PD0_DATE		4
#define NT_PD0_CLOCK		7
#define NT_PD0_SELF_TEST	12
#define NT_PD0_SOUND_SPEED	14
#define NT_PD0_HEADING		18
#define NT_PD0_TILT		20	/* pitch, then roll */
#define NT_PD0_TEMPERATURE	26
#define NT_PD0_CENTURY		57
/* ... and in the bottom track */
#define NT_PD0_RANGES		16
#define NT_PD0_VELOCITIES	24
#define NT_PD0_LAYER_VELOCITIES	50
#define NT_PD0_RANGES_HIGH	77

#define NT_PD0_ID_SIZE		2
#define NT_PD0_TRANSFORM_SHIFT	3
#define NT_PD0_TILT_SENSORS	0x0c
#define NT_PD0_HEADING_SENSOR	0x10
#define NT_PD0_DEPTH_SENSOR	0x20

#define NT_PD0_HEADINGS		(NT_Q(HEADING_DEG) | NT_Q(HEADING_MAGNETIC_DEG))
#define NT_PD0_TILTS		(NT_Q(ROLL_DEG) | NT_Q(PITCH_DEG))

/* A block, from its ID to the next block or the checksum; of size 0 if there is none */
struct nt_pd0_block {
	const u8 *data;
	u32 size;
};

/* These are safe on any bytes. */
struct nt_pd0_block nt_pd0_block_at(const u8 *ensemble, u32 size, unsigned int index);
struct nt_pd0_block nt_pd0_find(const u8 *ensemble, u32 size, unsigned int id);

/* 0 if the block ends before it */
static inline u32 nt_pd0_read(struct nt_pd0_block block, u32 offset, unsigned int width)
{
	return offset + width <= block.size ? nt_load(block.data + offset, width, false) : 0;
}

static inline s32 nt_pd0_range_cm(struct nt_pd0_block track, unsigned int beam)
{
	return (s32)(nt_pd0_read(track, NT_PD0_RANGES + 2 * beam, 2) |
		     nt_pd0_read(track, NT_PD0_RANGES_HIGH + beam, 1) << 16);
}

/* PD4 and PD5 */

enum { NT_PD4_DIALECT, NT_PD4_ENCODING };
enum nt_pd4_dialect { NT_PD4_RDI, NT_PD4_LINKQUEST, NT_PD4_PATHFINDER };

#define NT_PD4_CONFIGURATION	4
#define NT_PD4_VELOCITIES	5
#define NT_PD4_RANGES		13
#define NT_PD4_LAYER_VELOCITIES	22
#define NT_PD4_TRANSFORM_SHIFT	6

/* Whether these bytes have the start and the size of either format, binary or hex */
bool nt_pd4_fills(const u8 *data, u32 size);

/* PD6. A block's name is the two letters of its line. */

extern const struct nt_block nt_pd6_lines[];

#endif /* NAVTTY_CORE_RDI_H */
