// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* RDI's speed log formats PD4 and PD5, in binary or as hex digits. */
#include "rdi.h"

#define PD4_SIZE	47
#define PD5_SIZE	88
#define PD4_HEADER	"\x7d\x00\x2d\x00"
#define PD5_HEADER	"\x7d\x01\x56\x00"

enum { ATTITUDE = NT_PD4_ENCODING + 1 };

#define SHARED_OPTIONS									\
	{ "dialect", "A LinkQuest's ranges are signed, and negative without bottom lock. " \
	  "A Pathfinder has its leak sensors in self_test.",				\
	  NT_CHOICES("rdi", "linkquest", "pathfinder"), true },				\
	{ "encoding", "What to send. Both are read.", NT_CHOICES("binary", "hex") }

static const struct nt_option pd4_options[] = {
	SHARED_OPTIONS,
	{}
};

static const struct nt_option pd5_options[] = {
	SHARED_OPTIONS,
	NT_RDI_ATTITUDE_OPTIONS,
	{}
};

#define LINKQUEST	BIT(NT_PD4_LINKQUEST)
#define PATHFINDER	BIT(NT_PD4_PATHFINDER)
#define RDI		(BIT(NT_PD4_RDI) | PATHFINDER)
#define FROM(dialects)	.when = NT_WHEN(NT_PD4_DIALECT, dialects)

static const struct nt_code configuration_codes[] = {
	{ "beam_coordinates", 0x00, 0xc0, FROM(RDI) },
	{ "instrument_coordinates", 0x00, 0xc0, FROM(LINKQUEST) },
	{ "instrument_coordinates", 0x40, 0xc0 },
	{ "ship_coordinates", 0x80, 0xc0 },
	{ "earth_coordinates", 0xc0, 0xc0 },
	{ NT_BIT(5, "tilts_used") },
	{ NT_BIT(4, "three_beam_solutions") },
	{ "300_khz", 2, 7 },
	{ "600_khz", 3, 7 },
	{ "1200_khz", 4, 7 },
	{}
};

static const struct nt_code bottom_codes[] = {
	{ NT_BIT(0, "beam1_low_correlation") },
	{ NT_BIT(1, "beam1_low_amplitude") },
	{ NT_BIT(2, "beam2_low_correlation") },
	{ NT_BIT(3, "beam2_low_amplitude") },
	{ NT_BIT(4, "beam3_low_correlation") },
	{ NT_BIT(5, "beam3_low_amplitude") },
	{ NT_BIT(6, "beam4_low_correlation") },
	{ NT_BIT(7, "beam4_low_amplitude") },
	{}
};

static const struct nt_code layer_codes[] = {
	{ NT_BIT(0, "beam1_low_correlation") },
	{ NT_BIT(1, "beam2_low_correlation") },
	{ NT_BIT(2, "beam3_low_correlation") },
	{ NT_BIT(3, "beam4_low_correlation") },
	{ NT_BIT(4, "too_shallow") },
	{}
};

/* No other fault may go out as a leak. */
static const struct nt_code leak_codes[] = {
	{ NT_BIT(0, "leak_at_sensor_a"), NT_SAYS_DEGRADED, .unsent = true },
	{ NT_BIT(1, "leak_sensor_a_open") },
	{ NT_BIT(2, "leak_at_sensor_b"), NT_SAYS_DEGRADED, .unsent = true },
	{ NT_BIT(3, "leak_sensor_b_open") },
	{}
};

#define FLAGS(key, offset, table) \
	.name = (key), NT_U8(offset), .codes = (table), .flags = NT_FLAGS
#define RANGES(kind, maker)								\
	NT_RDI_FOUR("range", "_m", NT_PD4_RANGES, kind, 2, .scale = NT_CENTI,		\
		    .flags = NT_MARKED, FROM(maker))

#define PD4_ROWS									\
	{ FLAGS("configuration", NT_PD4_CONFIGURATION, configuration_codes) },		\
	NT_RDI_VELOCITIES("velocity", NT_PD4_VELOCITIES),				\
	RANGES(NT_UINT, RDI),								\
	RANGES(NT_INT, LINKQUEST),							\
	{ FLAGS("bottom_status", 21, bottom_codes) },					\
	NT_RDI_VELOCITIES("layer_velocity", NT_PD4_LAYER_VELOCITIES),			\
	{ .name = "layer_start_m", NT_U16(30), .scale = NT_RDI_DECI },			\
	{ .name = "layer_end_m", NT_U16(32), .scale = NT_RDI_DECI },			\
	{ FLAGS("layer_status", 34, layer_codes) },					\
	NT_RDI_CLOCK(35),								\
	{ NT_RDI_SELF_TEST(39), FROM(BIT(NT_PD4_RDI) | LINKQUEST) },			\
	{ FLAGS("self_test", 39, leak_codes), FROM(PATHFINDER) },			\
	{ NT_IS(SOUND_SPEED_MPS), NT_U16(41), .flags = NT_OPTIONAL | NT_MARKED, FROM(RDI) }, \
	{ NT_IS(WATER_TEMPERATURE_C), NT_S16(43), .scale = NT_CENTI, .flags = NT_OPTIONAL }

#define DISTANCES(stem, offset)								\
	{ .name = stem "_east_counts", NT_S32(offset) },				\
	{ .name = stem "_north_counts", NT_S32((offset) + 4) },				\
	{ .name = stem "_up_counts", NT_S32((offset) + 8) },				\
	{ .name = stem "_error_counts", NT_S32((offset) + 12) }

static const struct nt_field pd4_fields[] = {
	PD4_ROWS,
	{}
};

static const struct nt_field pd5_fields[] = {
	PD4_ROWS,
	{ .name = "salinity_ppt", NT_U8(45) },
	{ .name = "transducer_depth_m", NT_U16(46), .scale = NT_RDI_DECI },
	NT_RDI_TILT(ATTITUDE, PITCH_DEG, "pitch_deg", NT_S16(48), .scale = NT_CENTI),
	NT_RDI_TILT(ATTITUDE, ROLL_DEG, "roll_deg", NT_S16(50), .scale = NT_CENTI),
	NT_RDI_HEADING(ATTITUDE, NT_U16(52), .scale = NT_CENTI),
	DISTANCES("distance", 54),
	DISTANCES("layer_distance", 70),
	{}
};

static const struct nt_sum sums[] = {
	{ NT_SUM_ADD, .width = 2, .at = -2 },
	{}
};

bool nt_pd4_fills(const u8 *data, u32 size)
{
	if (size == PD4_SIZE || size == PD5_SIZE)
		return data[0] == PD4_HEADER[0];
	return size >= 2 * PD4_SIZE && nt_hex_pair(data) == PD4_HEADER[0] &&
	       nt_hex_pair(data + 2) >= 0;
}

static bool is_hex(const u8 *data)
{
	return data[0] == '7';
}

static int match_hex(struct nt_match *match)
{
	const struct nt_format *format = match->format;
	u8 bytes[PD5_SIZE];
	u32 size = min_t(u32, match->available / 2, format->size);
	u32 header_size = min_t(u32, size, format->sync.size);
	struct nt_match binary = { .format = format, .data = bytes, .available = size };
	int verdict;

	if (!size)
		return nt_match_more(match, 2);
	/* The header first, since nearly every start is a false one */
	if (!nt_unhex(bytes, match->data, header_size) ||
	    memcmp(bytes, format->sync.bytes, header_size) != 0 || !nt_unhex(bytes, match->data, size))
		return NT_NO;
	verdict = nt_match_binary(&binary);
	if (verdict == NT_MORE)
		return nt_match_more(match, 2 * (size + 1));
	if (verdict == NT_NO)
		return NT_NO;
	if (verdict == NT_SPOILED)
		return nt_match_spoiled(match, 2 * size, binary.reason);
	match->checksum = binary.checksum;
	return nt_match_optional_line_end(match, 2 * size);
}

static int match_either(struct nt_match *match)
{
	return is_hex(match->data) ? match_hex(match) : nt_match_binary(match);
}

static void decode_bytes(struct nt_decode *decode, const u8 *bytes)
{
	bool signed_ranges = nt_option(decode->options, NT_PD4_DIALECT) == NT_PD4_LINKQUEST;
	unsigned int coordinates = bytes[NT_PD4_CONFIGURATION] >> NT_PD4_TRANSFORM_SHIFT;
	s32 ranges_cm[NT_RDI_BEAMS];
	bool in_water;

	nt_decode_binary(decode, decode->format->fields, bytes, decode->format->size);
	for (size_t beam = 0; beam < NT_RDI_BEAMS; beam++) {
		u16 range = nt_load_le(bytes + NT_PD4_RANGES + 2 * beam, 2);

		ranges_cm[beam] = signed_ranges ? (s16)range : range;
	}
	nt_rdi_set_water_depth(decode, ranges_cm);

	in_water = nt_rdi_set_velocity(decode, bytes + NT_PD4_LAYER_VELOCITIES, NT_RDI_WATER,
				       coordinates, 1);
	if (nt_rdi_set_velocity(decode, bytes + NT_PD4_VELOCITIES, NT_RDI_BOTTOM, coordinates, 1))
		return;
	/* Set directly, since the sound speed and the temperature still hold */
	decode->sample->health = in_water || decode->format->size == PD5_SIZE ?
				 NAVTTY_HEALTH_DEGRADED : NAVTTY_HEALTH_INVALID;
}

static void decode_either(struct nt_decode *decode)
{
	u32 size = decode->format->size;
	u8 bytes[PD5_SIZE] = {};

	if (decode->size >= size && !is_hex(decode->data)) {
		decode_bytes(decode, decode->data);
	} else if (decode->size >= 2 * size && nt_unhex(bytes, decode->data, size)) {
		nt_decode_report_text(decode, "encoding", (const u8 *)"hex", strlen("hex"));
		decode_bytes(decode, bytes);
	} else {
		decode->malformed = true;
	}
}

#define SPEED_LOG									\
	.framing = NT_BINARY, .sums = sums, .match = match_either, .decode = decode_either, \
	.wrapper = NAVTTY_FORMAT_LODESTAR_MUX

const struct nt_format nt_pd4_formats[] = {
	{
		NT_NAMED(PD4, "pd4"), .title = "RDI PD4: velocity over the bottom", SPEED_LOG,
		.sync = NT_BYTES_OF(PD4_HEADER), .size = PD4_SIZE, .fields = pd4_fields,
		.options = pd4_options,
		.notes = "The vessel moves, not the bottom. Velocities 1 to 4 are the beams, or "
			 "starboard, forward, up and error, or east, north, up and error; the "
			 "last two sets also give the common velocities. water_depth_m is the "
			 "mean range of three or four beams. Without bottom lock, health is "
			 "degraded if the water layer has a velocity, and otherwise invalid. From "
			 "a PD0 ensemble, a PD4 is made as a Lodestar makes it, with or without "
			 "bottom lock. The leak sensors are from Teledyne RDI, Pathfinder DVL "
			 "Guide, April 2018, table 48.",
	}, {
		NT_NAMED(PD5, "pd5"), .title = "RDI PD5: PD4 with attitude and distance made good",
		SPEED_LOG, .sync = NT_BYTES_OF(PD5_HEADER), .size = PD5_SIZE, .fields = pd5_fields,
		.options = pd5_options,
		.notes = "See pd4. Without bottom lock, health is degraded. The unit of the "
			 "distances may vary by model, so they stay in counts. PD5 cannot mark "
			 "attitude as settling or invalid, so such data is withheld.",
	},
	{}
};
