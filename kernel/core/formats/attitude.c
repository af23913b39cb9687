// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Makers' own attitude sentences that many other makers send too. */
#include "nmea.h"
#include "octans.h"

/* The third option is the sign of PASHR's heave, or the unit of PTNTHPR. */
enum { ROLL, DIALECT, SIGN, UNIT = SIGN };

#define IN(dialects)	.when = NT_WHEN(DIALECT, dialects)

static const struct nt_option roll_options[] = {
	{ NT_ROLL_OPTION },
	{}
};

static const struct nt_option prdid_options[] = {
	{ NT_ROLL_OPTION },
	{ "dialect", "How it is sent: iXblue has signs, leading zeros and a last comma.",
	  NT_CHOICES("generic", "ixblue") },
	{}
};

static const struct nt_field prdid_fields[] = {
	{ NT_IS(PITCH_DEG), NT_NUMBER(1, 2), IN(BIT(0)) },
	{ NT_IS(ROLL_DEG), NT_NUMBER(1, 2), IN(BIT(0)) },
	{ NT_IS(HEADING_DEG), NT_NUMBER(1, 2), .flags = NT_OPTIONAL, IN(BIT(0)) },
	{ NT_IS(PITCH_DEG), NT_NUMBER(3, 2), .flags = NT_PLUS, IN(BIT(1)) },
	{ NT_IS(ROLL_DEG), NT_NUMBER(3, 2), .flags = NT_PLUS, IN(BIT(1)) },
	{ NT_IS(HEADING_DEG), NT_NUMBER(3, 2), .flags = NT_OPTIONAL, IN(BIT(1)) },
	{ NT_FIXED(""), IN(BIT(1)) },
	{}
};

enum { IXBLUE, POSMV, OXTS, OTHER };

#define JUDGED		(BIT(IXBLUE) | BIT(POSMV))

#define PASHR_DEVIATIONS_AT	6

/*
 * An OCTANS has no deviation but 0, and no aiding flag above 1. Its reading would call
 * a sound POS MV faulty, and one that has lost its IMU sound.
 */
static unsigned int guess_pashr_dialect(const struct nt_decode *decode)
{
	const u8 *end, *at = nt_sentence_field(decode, PASHR_DEVIATIONS_AT, &end);

	for (unsigned int commas = 0; at < end && commas < 3; at++) {
		if (*at > '0')
			return OTHER;
		commas += *at == ',';
	}
	return at == end || *at <= '1' ? IXBLUE : OTHER;
}

static const struct nt_option pashr_options[] = {
	{ NT_ROLL_OPTION },
	{ "dialect", "The last flag: 1 is an error for ixblue, good for posmv, and else unread.",
	  NT_CHOICES("ixblue", "posmv", "oxts", "other"), true, guess_pashr_dialect },
	{ NT_SIGN_OPTION("heave", "down", "up") },
	{}
};

static const struct nt_code pashr_aiding_codes[] = {
	{ "aided", 1, NT_SAYS_OK, NT_BY_GNSS, IN(JUDGED) },
	{ "unaided", 0, NT_SAYS_OK, NT_UNAIDED, IN(JUDGED) },
	{ "gnss_and_gams", 2, NT_SAYS_OK, IN(JUDGED),
	  NT_AIDED_BY(NAVTTY_AIDING_POSITION | NAVTTY_AIDING_SPEED | NAVTTY_AIDING_HEADING) },
	{}
};

static const struct nt_code pashr_sensor_codes[] = {
	{ "ok", 0, NT_SAYS_OK, IN(BIT(IXBLUE)) },
	{ "sensor_error", 1, NT_SAYS_DEGRADED, IN(BIT(IXBLUE)) },
	{ "ok", 1, NT_SAYS_OK, IN(BIT(POSMV)) },
	{ "imu_out", 0, NT_SAYS_INVALID, IN(BIT(POSMV)) },
	{}
};

#define PASHR_MOTION(width, sign, dialects)						\
	{ NT_IS(ROLL_DEG), NT_NUMBER(width, 2), .flags = (sign), IN(dialects) },	\
	{ NT_IS(PITCH_DEG), NT_NUMBER(width, 2), .flags = (sign), IN(dialects) },	\
	{ NT_IS(HEAVE_UP_M), NT_NUMBER(width, 2), .scale = -NT_ONE, NT_FLIPPED_BY(SIGN),\
	  .flags = (sign) | NT_OPTIONAL, IN(dialects) }

/* An OCTANS has no deviations to give, and sends zeros. */
#define DEVIATION	NT_NUMBER(1, 3), .text = "0.000", .flags = NT_OPTIONAL

static const struct nt_field pashr_fields[] = {
	{ NT_TIME(3), .flags = NT_OPTIONAL },
	{ NT_IS(HEADING_DEG), NT_NUMBER(1, 2), IN(JUDGED | BIT(OTHER)) },
	{ NT_IS(HEADING_DEG), NT_NUMBER(3, 2), IN(BIT(OXTS)) },
	{ NT_FIXED("T") },
	PASHR_MOTION(1, NT_PLUS, BIT(IXBLUE)),
	PASHR_MOTION(1, 0, BIT(POSMV) | BIT(OTHER)),
	PASHR_MOTION(2, NT_PLUS, BIT(OXTS)),
	{ NT_IS(ROLL_SD_DEG), DEVIATION },
	{ NT_IS(PITCH_SD_DEG), DEVIATION },
	{ NT_IS(HEADING_SD_DEG), DEVIATION },
	{ .name = "aiding_status", NT_NUMBER(1, 0), .codes = pashr_aiding_codes, .mark = 1 },
	{ .name = "sensor_status", NT_NUMBER(1, 0), .codes = pashr_sensor_codes },
	{}
};

static void decode_pashr(struct nt_decode *decode)
{
	u64 options = decode->options;

	if (!nt_option_given(options, DIALECT))
		decode->options |= NT_CHOOSE(DIALECT, guess_pashr_dialect(decode));
	nt_decode_sentence(decode, pashr_fields);
	decode->options = options;
}

#define MIL		NT_SCALE(360, 6400)

static const struct nt_option ptnthpr_options[] = {
	{ NT_ROLL_OPTION },
	{ "dialect", "Pitch is positive bow down from iXblue, and bow up from an Orion.",
	  NT_CHOICES("ixblue", "orion"), true },
	{ "unit", "A Honeywell HMR3000 can be set to mils, 6400 to the circle.",
	  NT_CHOICES("degrees", "mils"), true },
	{}
};

static const struct nt_code ptnthpr_codes[] = {
	{ "normal", 'N', NT_SAYS_OK },
	{ "low_warning", 'M', NT_SAYS_DEGRADED },
	{ "high_warning", 'O', NT_SAYS_DEGRADED },
	{ "high_alarm", 'P', NT_SAYS_INVALID },
	{ "low_alarm", 'L', NT_SAYS_INVALID },
	{ "tuning", 'C', NT_SAYS_SETTLING, .unsent = true },
	{}
};

#define PTNTHPR_ANGLE(what, key, sign, ...)						\
	{ NT_IS(what), NT_NUMBER(1, 1), .scale = (sign) * NT_ONE,			\
	  .when = NT_WHEN(UNIT, BIT(0)), __VA_ARGS__ },					\
	{ NT_IS(what), NT_NUMBER(1, 0), .scale = (sign) * MIL,				\
	  .when = NT_WHEN(UNIT, BIT(1)), __VA_ARGS__ },					\
	{ .name = (key), .coding = NT_LETTER, .codes = ptnthpr_codes, .covers = NT_Q(what) }

static const struct nt_field ptnthpr_fields[] = {
	PTNTHPR_ANGLE(HEADING_DEG, "heading_status", 1),
	PTNTHPR_ANGLE(PITCH_DEG, "pitch_status", -1, NT_FLIPPED_BY(DIALECT)),
	PTNTHPR_ANGLE(ROLL_DEG, "roll_status", 1),
	{}
};

#define ALIGNING	NT_OCTANS_ALIGNMENT

/* The low half of the OCTANS user status */
static const struct nt_code ptvf_codes[] = {
	{ "attitude_invalid", 0x07, 0x07 | ALIGNING, NT_SAYS_INVALID },
	{ NT_BIT(0, "heading_invalid"), NT_SAYS_INVALID,
	  .voids = NT_Q(HEADING_DEG) | NT_Q(HEADING_RATE_DPS) },
	{ NT_BIT(1, "roll_invalid"), NT_SAYS_INVALID, .voids = NT_Q(ROLL_DEG) | NT_Q(ROLL_RATE_DPS) },
	{ NT_BIT(2, "pitch_invalid"), NT_SAYS_INVALID, .voids = NT_Q(PITCH_DEG) | NT_Q(PITCH_RATE_DPS) },
	{ NT_BIT(3, "heave_init") },
	{ NT_BIT(5, "initialization"), NT_SAYS_SETTLING },
	NT_OCTANS_SENSOR_FAULTS(8),
	{}
};

#define TOKIMEC_TILT	.coding = NT_DEG_MIN, .width = 5, .scale = -NT_ONE
#define TOKIMEC_ATTITUDE(more)								\
	{ NT_IS(PITCH_DEG), TOKIMEC_TILT, .after = "P", .flags = NT_SPACE | (more) },	\
	{ NT_IS(ROLL_DEG), TOKIMEC_TILT, .after = "R", .flags = NT_SPACE | (more) },	\
	{ NT_IS(HEADING_DEG), NT_NUMBER(3, 1), .after = "T", .flags = (more) }
#define TOKIMEC_SPEED	NT_NUMBER(2, 1), .flags = NT_SPACE | NT_FILLED | NT_OPTIONAL
#define TOKIMEC_RATE	TOKIMEC_SPEED, .limit = 999

static const struct nt_field ptvf_fields[] = {
	TOKIMEC_ATTITUDE(NT_FILLED),
	{ NT_IS(PITCH_RATE_DPS), TOKIMEC_RATE, .scale = -NT_ONE, .after = "PR" },
	{ NT_IS(ROLL_RATE_DPS), TOKIMEC_RATE, .scale = -NT_ONE, .after = "RR" },
	{ NT_IS(HEADING_RATE_DPS), TOKIMEC_RATE, .after = "AR" },
	{ NT_IS(VELOCITY_X_MPS), TOKIMEC_SPEED, .scale = NT_KNOT, .after = "N" },
	{ .name = "unused", .coding = NT_STRING, .text = "000", .after = "MD" },
	{ .name = "status", .coding = NT_HEX, .width = 4, .after = "AL", .codes = ptvf_codes,
	  .flags = NT_FLAGS },
	{}
};

static const struct nt_field ptvg_fields[] = {
	TOKIMEC_ATTITUDE(0),
	{}
};

#define TOKIMEC_NOTES \
	"Roll and pitch are in degrees and minutes: 0430 is 4.5 degrees. They are sent positive " \
	"port down and bow down."

const struct nt_format nt_attitude_formats[] = {
	{
		NT_NAMED(PRDID, "prdid"), .title = "RDI attitude: pitch, roll and heading",
		.address = "PRDID", .fields = prdid_fields, .options = prdid_options,
		.evidence = NT_RECORDING,
		.notes = "Either dialect reads both. It has no status, so settling or invalid data "
			 "goes out as empty fields.",
	}, {
		NT_NAMED(PASHR, "pashr"), .title = "Attitude and heave with deviations (TECHSAS)",
		.address = "PASHR", .claims = nt_starts_with_number, .decode = decode_pashr,
		.fields = pashr_fields, .options = pashr_options, .flags = NT_BLANKED,
		.evidence = NT_RECORDING,
		.notes = "Nothing in it shows the sign of heave: iXblue and SBG send it positive "
			 "down, SBG's WASSP variant up, and the others do not say. With no dialect "
			 "named, a deviation or an aiding flag above 1 rules an OCTANS out, "
			 "so other is assumed and the health is unknown. Settling or invalid data goes "
			 "out as empty fields. Ashtech's PASHR,POS and the like are of type nmea.",
	}, {
		NT_NAMED(PTNTHPR, "ptnthpr"), .title = "Honeywell HMR3000: heading, pitch and roll",
		.address = "PTNTHPR", .fields = ptnthpr_fields, .options = ptnthpr_options,
		.flags = NT_BLANKED, .evidence = NT_MANUAL_EXAMPLE,
		.notes = "Heading is taken as true, as gyrocompasses send it. A real HMR3000 is a "
			 "magnetic compass, and its sign of pitch is unknown. An Orion's checksum "
			 "is taken to be the usual XOR.",
	}, {
		NT_NAMED(PTVF, "ptvf"), .title = "Tokimec attitude, rates, speed and status",
		.address = "PTVF", .fields = ptvf_fields, .options = roll_options,
		.notes = TOKIMEC_NOTES,
	}, {
		NT_NAMED(PTVG, "ptvg"), .title = "Tokimec attitude",
		.address = "PTVG", .fields = ptvg_fields, .options = roll_options,
		.notes = TOKIMEC_NOTES, .evidence = NT_MANUAL_EXAMPLE,
	},
	{}
};
