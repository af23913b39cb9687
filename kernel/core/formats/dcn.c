// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The navigation networks of the French naval shipyards, DCN. */
#include "dcn.h"
#include "octans.h"

#define HALF_TURN	NT_SCALE(180, 1 << 23)
#define QUARTER_TURN	NT_SCALE(90, 1 << 23)
#define HEAVE		NT_SCALE(360, 1 << 15)
#define HEAVE_LIMIT_M	100
#define HEAVE_LIMIT_COUNTS ((HEAVE_LIMIT_M << 15) / 360)
#define SPEED		NT_SCALE(120, 1 << 15)
#define UNLESS_ZERO	.flags = (NT_MARKED | NT_OPTIONAL)

/* In the first status byte of every output */
#define OUTPUT_BIT	0x10
#define FIXED_BITS	0xf8

static const struct nt_code loch_codes[] = {
	{ NT_BIT(7, "not_operational"), NT_SAYS_INVALID },
	{ NT_BIT(6, "damage"), NT_SAYS_INVALID },
	{ NT_BIT(5, "simulation"), NT_SAYS_INVALID },
	{ NT_BIT(4, "test"), NT_SAYS_INVALID },
	{}
};

static const struct nt_field loch_fields[] = {
	{ .name = "status", NT_U8(0), .codes = loch_codes, .flags = NT_FLAGS },
	{ NT_IS(WATER_VELOCITY_X_MPS), NT_U16(1), .bits = 15,
	  .scale = NT_SCALE(30 * 1852, 3600 << 14) },
	{}
};

static void decode_loch(struct nt_decode *decode)
{
	nt_decode_binary(decode, loch_fields, decode->data, decode->size);
	if (nt_sample_has(decode->sample, NAVTTY_Q_WATER_VELOCITY_X_MPS) &&
	    decode->data[NT_LOCH_SIGN_AT] & NT_LOCH_SIGN)
		decode->sample->value[NAVTTY_Q_WATER_VELOCITY_X_MPS] *= -1;
}

/* The two status bytes are one word, since the first explains the second. */
static const struct nt_code nav1_codes[] = {
	{ NT_BIT(10, "alignment"), NT_SAYS_SETTLING },
	{ "nothing_valid", 0x0101, 0x0501, NT_SAYS_INVALID },
	NT_INVALID_UNLESS_ALIGNING("hrp_invalid", BIT(8), BIT(8), BIT(10)),
	NT_INVALID_UNLESS_ALIGNING("attitude_invalid", BIT(0), BIT(0), BIT(10)),
	{ NT_BIT(9, "sensor_anomaly"), NT_SAYS_DEGRADED },
	{ NT_BIT(1, "fog_invalid"), NT_SAYS_DEGRADED },
	{ NT_BIT(2, "accelerometer_invalid"), NT_SAYS_DEGRADED },
	{ NT_BIT(3, "source_invalid"), NT_SAYS_DEGRADED },
	{ NT_BIT(4, "input_error") },
	{ NT_BIT(5, "output_error") },
	{}
};

#define OUTPUT		.when = NT_WHEN(NT_NAV1_DIRECTION, BIT(NT_NAV1_OUTPUT))

static const struct nt_field nav1_length = { NT_U8(0) };

/* The attitude is marked as the output's, so that an input does not require it. */
static const struct nt_field nav1_fields[] = {
	{ .name = "length", NT_U8(0) },
	{ .name = "status", NT_U16(1), .codes = nav1_codes, .flags = NT_FLAGS,
	  .mark = OUTPUT_BIT << 8 },
	{ .name = "hour", NT_U32(3) },
	{ .name = "ageing_ms", NT_U8(7), .mark = 4 },
	{ NT_IS(HEADING_DEG), NT_U24(8), .scale = HALF_TURN, OUTPUT },
	{ NT_IS(ROLL_DEG), NT_S24(11), .scale = -QUARTER_TURN, OUTPUT },
	{ NT_IS(PITCH_DEG), NT_S24(14), .scale = -QUARTER_TURN, OUTPUT },
	{ NT_IS(LAT_DEG), NT_S24(17), .scale = QUARTER_TURN, .flags = NT_OPTIONAL },
	{ NT_IS(LON_DEG), NT_S24(20), .scale = HALF_TURN, UNLESS_ZERO },
	{ NT_IS(VELOCITY_NORTH_MPS), NT_S16(23), .scale = SPEED, UNLESS_ZERO },
	{ .name = "west_speed_count", NT_S16(25) },
	{ .name = "date", NT_U16(27) },
	{ NT_IS(HEAVE_UP_M), NT_S16(29), .scale = -HEAVE, .flags = NT_OPTIONAL },
	{ NT_IS(SPEED_MPS), NT_S16(31), .scale = NT_SCALE(120 * 1852, 3600 << 15),
	  .flags = NT_OPTIONAL },
	{ .name = "vertical_speed_count", NT_S16(33) },
	{ .name = "latitude_sd_count", NT_U8(35) },
	{ .name = "longitude_sd_count", NT_U8(36) },
	{ .name = "heading_sd_count", NT_U16(37) },
	{ .name = "position_error_count", NT_U8(39) },
	{}
};

static const struct nt_code input_codes[] = {
	{ NT_BIT(7, "not_operational"), NT_SAYS_INVALID },
	{}
};

#define INPUT_STATUS(offset, choice) \
	{ .name = "input_status", NT_U8(offset), .codes = input_codes, .flags = NT_FLAGS, \
	  .when = NT_WHEN(NT_NAV1_VALIDITY, BIT(choice)) }

const struct nt_field nt_nav1_input_fields[] = {
	INPUT_STATUS(2, 0),
	INPUT_STATUS(1, 1),
	INPUT_STATUS(3, 2),
	{ NT_IS(LAT_DEG), NT_S24(17), .scale = QUARTER_TURN },
	{ NT_IS(VELOCITY_NORTH_MPS), NT_S16(23), .scale = SPEED },
	{}
};

static const struct nt_block nav1_blocks[] = {
	{ .title = "An input", .fields = nt_nav1_input_fields, .size = NT_NAV1_SHORT },
	{}
};

static const struct nt_option nav1_options[] = {
	[NT_NAV1_DIRECTION] = {
		"direction", .choices = NT_CHOICES("output", "input"),
		.help = "An input gives the sensor its latitude and north speed, and is read only with this option.",
		.ambiguous = true,
	},
	[NT_NAV1_VALIDITY] = {
		"validity_byte", .choices = NT_CHOICES("2", "1", "3"),
		.help = "Where an input has its status. The manual says byte 3, in a table that runs one byte late.",
	},
	[NT_NAV1_LENGTH] = {
		"length", .choices = NT_CHOICES("auto", "27", "40", "cycle"),
		.help = "What to encode. Only the long frame has heave and speed, and auto sends it for a record with either. An OCTANS sends it one time in ten, as cycle does.",
	},
	{}
};

static bool is_input(u64 options)
{
	return nt_option(options, NT_NAV1_DIRECTION) == NT_NAV1_INPUT;
}

static bool nav1_claims(const u8 *data, u32 size, u64 options)
{
	if (is_input(options))
		return data[0] == NT_NAV1_SHORT;
	return (data[0] == NT_NAV1_SHORT || data[0] == NT_NAV1_LONG) &&
	       (size < 2 || (data[1] & FIXED_BITS) == OUTPUT_BIT) && (size < 3 || data[2] < 0x40);
}

static void decode_nav1(struct nt_decode *decode)
{
	nt_decode_binary(decode, is_input(decode->options) ? nt_nav1_input_fields : nav1_fields,
			 decode->data, decode->size);
}

static const struct nt_code nav10_codes[] = {
	{ NT_BIT(2, "alignment"), NT_SAYS_SETTLING },
	NT_INVALID_UNLESS_ALIGNING("invalid", BIT(0), BIT(0), BIT(2)),
	{ NT_BIT(1, "anomaly"), NT_SAYS_DEGRADED },
	{}
};

static const struct nt_option nav10_options[] = {
	{ NT_SIGN_OPTION("roll", "port-up", "port-down") },
	{ NT_SIGN_OPTION("pitch", "bow-down", "bow-up") },
	{ NT_SIGN_OPTION("heave", "up", "down") },
	{}
};

static const struct nt_field nav10_fields[] = {
	{ .name = "status", NT_U8(1), .codes = nav10_codes, .flags = NT_FLAGS, .mark = OUTPUT_BIT },
	{ NT_IS(HEADING_DEG), NT_U24(2), .scale = HALF_TURN },
	{ NT_IS(ROLL_DEG), NT_S24(5), .scale = QUARTER_TURN, NT_FLIPPED_BY(0) },
	{ NT_IS(PITCH_DEG), NT_S24(8), .scale = -QUARTER_TURN, NT_FLIPPED_BY(1) },
	{ .name = "vertical_speed_count", NT_S16(11) },
	{ NT_IS(HEAVE_UP_M), NT_S16(13), .scale = HEAVE, NT_FLIPPED_BY(2), .flags = NT_OPTIONAL,
	  .limit = HEAVE_LIMIT_M },
	{}
};

/* Any bytes are possible angles. The heave is checked here, to spare decoding false starts. */
static bool nav10_claims(const u8 *data, u32 size, u64 options)
{
	if (size >= 15 && !nt_is_within((s16)nt_load(data + 13, 2, true), HEAVE_LIMIT_COUNTS))
		return false;
	return size < 2 || (data[1] & FIXED_BITS) == OUTPUT_BIT;
}

const struct nt_format nt_dcn_formats[] = {
	{
		NT_NAMED(DCN_LOCH, "dcn-loch"), .title = "DCN standard log: speed through the water",
		.framing = NT_BINARY, .flags = NT_BIG_ENDIAN | NT_NAMED_ONLY | NT_GAP_FRAMED,
		.size = 3, .fields = loch_fields, .decode = decode_loch,
		.notes = "It has no header, so a frame starts after a pause on the line or after another frame. "
		"The speed is a sign, in bit 15, and a magnitude whose top bit is 30 knots.",
	},
	{
		NT_NAMED(DCN_NAV1, "dcn-nav1"),
		.title = "DCN standard navigation, 100 ms: attitude, position and heave",
		.framing = NT_BINARY, .flags = NT_BIG_ENDIAN | NT_WEAK, .size = NT_NAV1_SHORT,
		.max_size = NT_NAV1_LONG, .length = &nav1_length, .claims = nav1_claims,
		.fields = nav1_fields, .blocks = nav1_blocks, .decode = decode_nav1,
		.options = nav1_options, .roll_kind = NAVTTY_ROLL_EULER,
		.notes = "Byte 0 is the length, 27 or 40. The manual gives pitch no sign, so it has the OCTANS default, bow down. "
		"An OCTANS sends 0 as the longitude when it has none, and in the fields that are given as counts, whose scales are unpublished. "
		"An input is read with the output's offsets, since the manual's own do not add up.",
	},
	{
		NT_NAMED(DCN_NAV10, "dcn-nav10"),
		.title = "DCN standard navigation, 10 ms: attitude and heave",
		.framing = NT_BINARY, .flags = NT_BIG_ENDIAN | NT_WEAK, .sync = NT_BYTES_OF("\x0f"),
		.size = 15, .claims = nav10_claims, .fields = nav10_fields,
		.options = nav10_options, .roll_kind = NAVTTY_ROLL_EULER,
		.notes = "The manual gives no signs, so the defaults are the OCTANS conventions. "
		"NAV 1, of the same standard, has roll and heave the other way: check them on board.",
	},
	{}
};
