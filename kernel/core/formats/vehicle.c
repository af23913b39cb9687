// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Telegrams made for JAMSTEC's submersibles and for sonars. */
#include "vehicle.h"

#define FULL_SCALE(range)	NT_SCALE(range, 1 << 15)
/* Of @tenths of the standard gravity */
#define GRAVITY(tenths)		NT_SCALE((tenths) * 980665, 1000000LL << 15)

#define REQUIRED(what, offset, worth)	{ NT_IS(what), NT_S16(offset), .scale = (worth) }
#define OPTIONAL(what, offset, worth) \
	{ NT_IS(what), NT_S16(offset), .scale = (worth), .flags = NT_OPTIONAL }

#define TILT	REQUIRED(ROLL_DEG, 2, FULL_SCALE(180)), REQUIRED(PITCH_DEG, 4, FULL_SCALE(180))
#define HEADING(offset)	{ NT_IS(HEADING_DEG), NT_U16(offset), .scale = FULL_SCALE(180) }
#define ACCELERATIONS(offset, worth) \
	OPTIONAL(ACCELERATION_X_MPS2, offset, worth), \
	OPTIONAL(ACCELERATION_Y_MPS2, (offset) + 2, worth), \
	OPTIONAL(ACCELERATION_Z_MPS2, (offset) + 4, worth)
#define STATUS(offset)	{ .name = "status", NT_U8(offset), .codes = status_codes, .flags = NT_CLOSED }

static const struct nt_code status_codes[] = {
	{ "ok", 0xff, NT_SAYS_OK },
	{ "alignment", 0xaa, NT_SAYS_SETTLING },
	{ "error", 0x00, NT_SAYS_INVALID },
	{}
};

static const struct nt_option kaikou_options[] = {
	{ NT_SIGN_OPTION("turn", "port", "starboard") },
	{}
};

static const struct nt_field kaikou_fields[] = {
	TILT,
	OPTIONAL(HEAVE_UP_M, 6, -FULL_SCALE(327)),
	HEADING(8),
	ACCELERATIONS(10, GRAVITY(30)),
	OPTIONAL(ROLL_RATE_DPS, 16, FULL_SCALE(60)),
	OPTIONAL(PITCH_RATE_DPS, 18, FULL_SCALE(60)),
	{ NT_IS(HEADING_RATE_DPS), NT_S16(20), .scale = -FULL_SCALE(60), NT_FLIPPED_BY(0),
	  .flags = NT_OPTIONAL },
	STATUS(22),
	{}
};

static const struct nt_field imbat_fields[] = {
	TILT,
	OPTIONAL(HEAVE_UP_M, 6, -FULL_SCALE(327)),
	HEADING(8),
	ACCELERATIONS(10, GRAVITY(5)),
	OPTIONAL(RATE_X_DPS, 16, FULL_SCALE(20)),
	OPTIONAL(RATE_Y_DPS, 18, FULL_SCALE(20)),
	OPTIONAL(RATE_Z_DPS, 20, FULL_SCALE(20)),
	STATUS(22),
	{}
};

static const struct nt_field tus_fields[] = {
	TILT,
	OPTIONAL(HEAVE_UP_MPS, 6, -FULL_SCALE(327)),
	OPTIONAL(SURGE_FORWARD_MPS, 8, FULL_SCALE(327)),
	OPTIONAL(SWAY_STARBOARD_MPS, 10, -FULL_SCALE(327)),
	HEADING(12),
	ACCELERATIONS(14, GRAVITY(5)),
	OPTIONAL(ROLL_RATE_DPS, 20, FULL_SCALE(20)),
	OPTIONAL(PITCH_RATE_DPS, 22, FULL_SCALE(20)),
	OPTIONAL(HEADING_RATE_DPS, 24, -FULL_SCALE(20)),
	STATUS(26),
	{}
};

static const struct nt_sum tus_sums[] = {
	{ NT_SUM_ADD, .width = 1, .at = -2 },
	{}
};

#define HUNDREDTHS(offset)	NT_AT(offset, NT_DECIMAL, 5), .scale = NT_CENTI

static const struct nt_field shinkai_fields[] = {
	{ NT_IS(HEADING_DEG), HUNDREDTHS(1) },
	{ NT_IS(ROLL_DEG), HUNDREDTHS(NT_SHINKAI_ROLL_AT), .flags = NT_SPACE },
	{ NT_IS(PITCH_DEG), HUNDREDTHS(NT_SHINKAI_PITCH_AT), .flags = NT_SPACE },
	{ NT_AT(16, NT_CONSTANT, 1), .mark = 0x03 },
	{}
};

static const struct nt_option shinkai_options[] = {
	{ "minus", .choices = NT_CHOICES("2d", "2b"),
	  .help = "The byte that is sent as a minus sign, in hex. Both are read as minus." },
	{}
};

static const struct nt_sum shinkai_sums[] = {
	{ NT_SUM_XOR, .width = 1, .from = 1, .at = -1 },
	{}
};

static bool shinkai_claims(const u8 *data, u32 size, u64 options)
{
	return size < 2 || nt_is_digit(data[1]);
}

static void take_plus_as_minus(struct nt_decode *decode, unsigned int quantity, u32 at)
{
	if (nt_sample_has(decode->sample, quantity) && decode->data[at] == '+')
		decode->sample->value[quantity] *= -1;
}

static void decode_shinkai(struct nt_decode *decode)
{
	nt_decode_binary(decode, shinkai_fields, decode->data, decode->size);
	take_plus_as_minus(decode, NAVTTY_Q_ROLL_DEG, NT_SHINKAI_ROLL_AT);
	take_plus_as_minus(decode, NAVTTY_Q_PITCH_DEG, NT_SHINKAI_PITCH_AT);
}

#define SONAR_SHAPE(bytes) \
	.framing = NT_BINARY, .sync = NT_BYTES_OF("\x00\x90"), .size = (bytes), \
	.trailer = NT_BYTES_OF("\x91"), .roll_kind = NAVTTY_ROLL_EULER
#define GRAVITY_NOTE	"One g is taken as 9.80665 m/s2."

const struct nt_format nt_vehicle_formats[] = {
	{
		NT_NAMED(KAIKOU, "kaikou"),
		.title = "JAMSTEC Kaikou: attitude, heave, accelerations and rates",
		SONAR_SHAPE(24), .flags = NT_WEAK, .twin = "imbat", .fields = kaikou_fields,
		.options = kaikou_options,
		.notes = "The manual says only that the heading rate is opposite to the OCTANS convention, so it is read as positive to port. "
		"In imbat the same bytes are positive to starboard, and rates and accelerations have other scales. " GRAVITY_NOTE,
	},
	{
		NT_NAMED(IMBAT, "imbat"),
		.title = "Thomson Marconi CCV IMBAT: attitude, heave, accelerations and rates",
		SONAR_SHAPE(24), .flags = NT_WEAK | NT_NAMED_ONLY, .twin = "kaikou",
		.fields = imbat_fields,
		.notes = "Its rates are about the vessel's axes. " GRAVITY_NOTE,
	},
	{
		NT_NAMED(TUS, "tus"), .title = "TUS: attitude, speeds, accelerations and rates",
		SONAR_SHAPE(29), .sums = tus_sums, .fields = tus_fields, .notes = GRAVITY_NOTE,
	},
	{
		NT_NAMED(SHINKAI, "shinkai"), .title = "JAMSTEC Shinkai 6500: attitude",
		.framing = NT_BINARY, .sync = NT_BYTES_OF("\x02"), .size = 18, .claims = shinkai_claims,
		.sums = shinkai_sums, .fields = shinkai_fields, .decode = decode_shinkai,
		.options = shinkai_options, .roll_kind = NAVTTY_ROLL_EULER,
		.notes = "A space is plus. The manual names the minus sign but gives the code of \"+\", 0x2B.",
	},
	{}
};
