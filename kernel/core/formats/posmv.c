// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The groups and messages of the Applanix POS MV. */
#include "posmv.h"

#define DOWN		.scale = (-NT_ONE)
#define ANGLE(offset)	NT_F64(offset), .mark = NT_NAN64, .flags = NT_MARKED

static const struct nt_code time_types[] = {
	{ "pos", NT_POSMV_TIME_POS },
	{ "gps", NT_POSMV_TIME_GPS },
	{ "utc", NT_POSMV_TIME_UTC },
	{ "user", NT_POSMV_TIME_USER },
	{}
};

#define TIME_TYPE(key, first_bit) \
	{ .name = (key), NT_U8(NT_POSMV_TIME_TYPES_AT), .shift = (first_bit), .bits = 4, \
	  .codes = time_types }
#define TIME_AND_DISTANCE \
	{ .name = "time_1_s", NT_F64(NT_POSMV_TIME_1_AT) }, \
	{ .name = "time_2_s", NT_F64(NT_POSMV_TIME_2_AT) }, \
	{ .name = "distance_m", NT_F64(24) }, \
	TIME_TYPE("time_1_type", 0), \
	TIME_TYPE("time_2_type", 4), \
	{ .name = "distance_type", NT_U8(33) }

enum { HEAVE_OPTION, CHECKSUM_OPTION };

static const struct nt_option heave_options[] = {
	[HEAVE_OPTION] = {
		"heave", .choices = NT_CHOICES("real-time", "time-matched"), .ambiguous = true,
		.help = "An OCTANS sends its present heave beside the delayed one. A POS MV or Lodestar sends the heave of the delayed instant, which time-matched keeps out of heave_up_m.",
	},
	[CHECKSUM_OPTION] = {
		"checksum", .choices = NT_CHOICES("applanix", "unchecked"),
		.help = "The OCTANS manual describes a sum that cannot apply. Choose unchecked if a unit's frames are rejected.",
	},
	{}
};

static const struct nt_code heave_codes[] = {
	{ "nothing_valid", 0, 3, NT_SAYS_INVALID },
	{ NT_BIT(0, "true_heave_valid"), NT_SAYS_OK },
	{ NT_BIT(1, "real_time_heave_valid"), NT_SAYS_OK },
	{ "true_heave_invalid", 0, 1, NT_Q(DELAYED_HEAVE_UP_M) },
	{ "real_time_heave_invalid", 0, 2, NT_Q(HEAVE_UP_M) },
	{}
};

static const struct nt_field heave_fields[] = {
	TIME_AND_DISTANCE,
	{ NT_IS(DELAYED_HEAVE_UP_M), NT_F32(34), DOWN, .flags = NT_OPTIONAL },
	{ .name = "delayed_heave_rms_m", NT_F32(38) },
	{ .name = "status", NT_U32(42), .codes = heave_codes, .flags = NT_FLAGS },
	{ NT_IS(HEAVE_UP_M), NT_F32(46), DOWN, .flags = NT_OPTIONAL,
	  .when = NT_WHEN(HEAVE_OPTION, BIT(0)) },
	{ .name = "matched_heave_up_m", NT_F32_OR_NAN(46), DOWN,
	  .when = NT_WHEN(HEAVE_OPTION, BIT(1)) },
	{ .name = "heave_rms_m", NT_F32(50) },
	{ .name = "heave_time_1_s", NT_F64(54) },
	{ .name = "heave_time_2_s", NT_F64(62) },
	{ .name = "rejected_imu_count", NT_U32(70) },
	{ .name = "out_of_range_imu_count", NT_U32(74) },
	{}
};

static const struct nt_code quality_codes[] = {
	{ NT_BIT(0, "quality_1_valid") },
	{ NT_BIT(1, "quality_2_valid") },
	{ NT_BIT(2, "quality_3_valid") },
	{}
};

static const struct nt_field quality_fields[] = {
	TIME_AND_DISTANCE,
	{ .name = "heave_time_1_s", NT_F64(34) },
	{ .name = "quality_1", NT_F64(42) },
	{ .name = "quality_2", NT_F64(50) },
	{ .name = "quality_3", NT_F64(58) },
	{ .name = "status", NT_U32(66), .codes = quality_codes, .flags = NT_FLAGS },
	{}
};

static const struct nt_option sensor_options[] = {
	{ "group", .choices = NT_CHOICES("102", "103"),
	  .help = "Group 102 is for sensor 1 and group 103 for sensor 2. If given, only that group is read or sent." },
	{}
};

static const struct nt_field sensor_fields[] = {
	{ .name = "group", NT_U16(NT_POSMV_ID_AT), .mark = 102 },
	TIME_AND_DISTANCE,
	{ NT_IS(LAT_DEG), NT_F64_OR_NAN(34) },
	{ NT_IS(LON_DEG), NT_F64_OR_NAN(42) },
	{ NT_IS(ELLIPSOID_HEIGHT_M), NT_F64_OR_NAN(50) },
	{ NT_IS(VELOCITY_X_MPS), NT_F32_OR_NAN(58) },
	{ NT_IS(VELOCITY_Y_MPS), NT_F32_OR_NAN(62) },
	{ NT_IS(VELOCITY_Z_MPS), NT_F32_OR_NAN(66) },
	{ NT_IS(ROLL_DEG), ANGLE(70) },
	{ NT_IS(PITCH_DEG), ANGLE(78) },
	{ NT_IS(HEADING_DEG), ANGLE(86) },
	{ .name = "wander_angle_deg", NT_F64(94) },
	{ NT_IS(HEAVE_UP_M), NT_F32_OR_NAN(102), DOWN },
	{ NT_IS(RATE_X_DPS), NT_F32_OR_NAN(106) },
	{ NT_IS(RATE_Y_DPS), NT_F32_OR_NAN(110) },
	{ NT_IS(RATE_Z_DPS), NT_F32_OR_NAN(114) },
	{ NT_IS(ACCELERATION_X_MPS2), NT_F32_OR_NAN(118) },
	{ NT_IS(ACCELERATION_Y_MPS2), NT_F32_OR_NAN(122) },
	{ NT_IS(ACCELERATION_Z_MPS2), NT_F32_OR_NAN(126) },
	{}
};

/* False for NaN, and for the 0 of a field that the sender does not use */
static bool read_time(const struct nt_decode *decode, u32 at, s64 *time_ns)
{
	struct nt_token token;

	nt_token_from_float(&token, nt_load(decode->data + at, 8, false), 8);
	return token.kind == NT_TOKEN_BINARY && nt_token_value(&token, 0, time_ns) && *time_ns > 0;
}

static s64 time_of_day(s64 time_ns)
{
	return time_ns - div64_s64(time_ns, NT_DAY_NS) * NT_DAY_NS;
}

static void take_time(struct nt_decode *decode, u32 at, unsigned int type)
{
	s64 time_ns;

	if (!read_time(decode, at, &time_ns))
		return;
	if (type == NT_POSMV_TIME_POS)
		nt_decode_set(decode, NAVTTY_Q_SYSTEM_TIME_S, time_ns);
	else if (type <= NT_POSMV_TIME_UTC)
		nt_decode_set(decode, NAVTTY_Q_TIME_OF_DAY_S, time_of_day(time_ns));
}

static void decode_group(struct nt_decode *decode)
{
	u32 heave_time_at = nt_posmv_heave_time_at(decode->format);
	s64 time_ns;
	u8 types;

	if (decode->size < decode->format->size) {
		decode->malformed = true;
		return;
	}
	nt_decode_binary(decode, decode->format->fields, decode->data, decode->size);
	types = decode->data[NT_POSMV_TIME_TYPES_AT];
	take_time(decode, NT_POSMV_TIME_2_AT, types >> 4);
	take_time(decode, NT_POSMV_TIME_1_AT, types & 15);
	if (heave_time_at && read_time(decode, heave_time_at, &time_ns))
		nt_decode_set(decode, NAVTTY_Q_DELAYED_HEAVE_TIME_S, time_of_day(time_ns));
}

static bool sensor_claims(const u8 *data, u32 size, u64 options)
{
	u32 id;

	if (size < NT_POSMV_HEADER_SIZE)
		return true;
	id = nt_load(data + NT_POSMV_ID_AT, 2, false);
	return nt_option_given(options, 0) ? id == 102 + nt_option(options, 0) :
					     id == 102 || id == 103;
}

static const struct nt_field other_fields[] = {
	{ .name = "kind", NT_AT(1, NT_CHARS, 3) },
	{ .name = "id", NT_U16(NT_POSMV_ID_AT) },
	{ .name = "data", NT_AT(NT_POSMV_HEADER_SIZE, NT_BYTES, 0) },
	{}
};

static bool other_claims(const u8 *data, u32 size, u64 options)
{
	u32 start_size = min_t(u32, size, NT_POSMV_ID_AT);

	return (!memcmp(data, "$GRP", start_size) || !memcmp(data, "$MSG", start_size)) &&
	       (size < NT_POSMV_HEADER_SIZE || data[6] % 4 == 0);
}

static void decode_other(struct nt_decode *decode)
{
	if (decode->size < decode->format->size || !other_claims(decode->data, decode->size, 0))
		decode->malformed = true;
	else
		nt_decode_binary(decode, other_fields, decode->data,
				 decode->size - NT_POSMV_END_SIZE);
}

static const struct nt_field byte_count = { NT_U16(6), .mark = NT_POSMV_HEADER_SIZE };

static const struct nt_sum sums[] = {
	{ NT_SUM_WORDS_ZERO, .width = 2, .at = -NT_POSMV_END_SIZE },
	{}
};

static const struct nt_sum heave_sums[] = {
	{ NT_SUM_WORDS_ZERO, .width = 2, .at = -NT_POSMV_END_SIZE,
	  .when = NT_WHEN(CHECKSUM_OPTION, BIT(0)) },
	{}
};

#define ENVELOPE(start, bytes) \
	.framing = NT_BINARY, .sync = NT_BYTES_OF(start), .size = (bytes), .length = &byte_count, \
	.trailer = NT_BYTES_OF("$#")
#define TIME_NOTE \
	"A GPS or UTC time counts seconds of the week, so `sensor_time` is a time of day, on the scale that `time_1_type` names. `convert` does not change the scale, so set the unit to UTC before making sentences of it. POS time is `system_time_s`. A time of 0 is absent. "

const struct nt_format nt_posmv_formats[] = {
	{
		NT_NAMED(POSMV111, "posmv111"), .title = "POS MV group 111: heave and delayed heave",
		ENVELOPE("$GRP\x6f\0", 84), .sums = heave_sums, .fields = heave_fields,
		.decode = decode_group, .options = heave_options,
		.notes = TIME_NOTE "`heave_time_1_s` gives `delayed_heave_time_s`, on that same scale even if it is POS time. Encoding needs either heave, and flags the other invalid.",
	},
	{
		NT_NAMED(POSMV113, "posmv113"), .title = "POS MV group 113: quality of delayed heave",
		ENVELOPE("$GRP\x71\0", 76), .sums = sums, .fields = quality_fields,
		.decode = decode_group,
		.notes = TIME_NOTE "`heave_time_1_s` gives `delayed_heave_time_s`. A Lodestar sends zeros for the rest.",
	},
	{
		NT_NAMED(POSMV102, "posmv102"),
		.title = "POS MV groups 102 and 103: position, attitude, heave and dynamics",
		ENVELOPE("$GRP", 136), .claims = sensor_claims, .sums = sums, .fields = sensor_fields,
		.decode = decode_group, .options = sensor_options, .roll_kind = NAVTTY_ROLL_EULER,
		.evidence = NT_RECORDING,
		.notes = TIME_NOTE "It has no status: missing, settling and invalid values go out as NaN. "
		"Layout: Applanix, POS MV V4 User ICD (PUBS-ICD-000551), table 27. That table names no datum for the altitude, which is taken to be above the ellipsoid. "
		"That its along-track, across-track and down velocities are in body axes is inferred from the recording.",
	},
	{
		NT_NAMED(POSMV_GROUP, "posmv-group"), .title = "Any other POS MV group or message",
		ENVELOPE("$", NT_POSMV_HEADER_SIZE + NT_POSMV_END_SIZE), .flags = NT_GENERIC,
		.max_size = NAVTTY_FRAME_MAX, .claims = other_claims, .sums = sums,
		.fields = other_fields, .decode = decode_other, .evidence = NT_RECORDING,
		.notes = "`kind` is GRP or MSG. The encoder pads `data` to a multiple of 4 bytes.",
	},
	{}
};
