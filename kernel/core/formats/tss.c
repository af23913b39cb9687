// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The motion strings of TSS, which every maker imitates with its own status letters. */
#include "tss.h"

#define STRING_SIZE	25
#define TSS1_STATUS_AT	13
#define MAHRS_SIZE	54

#define ACCELERATION	NT_SCALE(625, 1000000)
#define GRAVITY_COUNTS	15691

enum { DIALECT, HEAVE };
enum { GENERIC, IXBLUE, LODESTAR, ORION, MAHRS, MARINUS };

#define IN(dialects)	.when = NT_WHEN(DIALECT, dialects)
#define ALL_BUT(dialects)	(BIT(MARINUS + 1) - 1 - (dialects))
#define ORIONS		(BIT(ORION) | BIT(MAHRS) | BIT(MARINUS))
#define FOREIGN		.unsent = true, IN(BIT(GENERIC))

#define BY_HEADING	NT_AIDED_BY(NAVTTY_AIDING_HEADING)
#define BY_BOTH		NT_AIDED_BY(NAVTTY_AIDING_HEADING | NAVTTY_AIDING_SPEED)

#define DIALECT_OPTION									\
	"dialect", "Whose status letters these are; mahrs and marinus are modes of an Orion.", \
	NT_CHOICES("generic", "ixblue", "lodestar", "orion", "mahrs", "marinus"), true

static const struct nt_option dialect_options[] = {
	{ DIALECT_OPTION },
	{}
};

static const struct nt_option tss1_options[] = {
	{ DIALECT_OPTION },
	{ NT_HEAVE_OPTION },
	{}
};

static const struct nt_code status_codes[] = {
	{ "heading_aided", 'H', NT_SAYS_OK, BY_HEADING, IN(BIT(GENERIC)) },
	{ "heading_aided_settling", 'h', NT_SAYS_SETTLING, BY_HEADING, IN(BIT(GENERIC)) },
	{ "fully_aided", 'F', NT_SAYS_OK, BY_BOTH, IN(BIT(GENERIC)) },
	{ "fully_aided_settling", 'f', NT_SAYS_SETTLING, BY_BOTH, IN(BIT(GENERIC)) },
	{ "speed_aided", 'G', NT_SAYS_OK, NT_BY_SPEED, IN(BIT(GENERIC)) },
	{ "speed_aided_settling", 'g', NT_SAYS_SETTLING, NT_BY_SPEED, IN(BIT(GENERIC)) },
	{ "unaided", 'U', NT_SAYS_OK, NT_UNAIDED, IN(BIT(GENERIC)) },
	{ "unaided_settling", 'u', NT_SAYS_SETTLING, NT_UNAIDED, IN(BIT(GENERIC)) },

	{ "ready", 'H', NT_SAYS_OK, IN(BIT(IXBLUE)) },
	{ "aligning", 'h', NT_SAYS_SETTLING, IN(BIT(IXBLUE)) },

	{ "unaided", 'H', NT_SAYS_OK, NT_UNAIDED, IN(BIT(LODESTAR)) },
	{ "unaided_settling", 'h', NT_SAYS_SETTLING, NT_UNAIDED, IN(BIT(LODESTAR)) },
	{ "gnss_aided", 'F', NT_SAYS_OK, NT_BY_GNSS, IN(BIT(LODESTAR)) },
	{ "gnss_aided_settling", 'f', NT_SAYS_SETTLING, NT_BY_GNSS, IN(BIT(LODESTAR)) },

	NT_ORION_STATUS_CODES(ORION),

	/* Not sent, since most receivers take any capital for settled */
	{ "alarm", 'A', NT_SAYS_INVALID, .unsent = true,
	  IN(BIT(GENERIC) | BIT(LODESTAR)) },
	{ "manually_aided", 'M', NT_SAYS_OK, FOREIGN },
	{ "log_aided", 'L', NT_SAYS_OK, FOREIGN },
	{ "gnss_lost", 'N', NT_SAYS_DEGRADED, FOREIGN },
	{ "ready", ' ', NT_SAYS_OK, .unsent = true, IN(BIT(GENERIC) | BIT(IXBLUE)) },
	{ "aligning", '?', NT_SAYS_SETTLING, .unsent = true },
	{ "settling", 0x60, 0xe0, NT_SAYS_SETTLING, .unsent = true },
	{}
};

/* Generic, iXblue and Lodestar repeat the first letter's F or f here, and else send A. */
static const struct nt_code heading_status_codes[] = {
	{ "unaided", 'A', NT_SAYS_OK, IN(ALL_BUT(ORIONS)) },
	{ "unaided_settling", 'A', NT_SAYS_SETTLING, IN(ALL_BUT(ORIONS)) },
	{ "aided", 'F', NT_SAYS_OK, NT_BY_SPEED, IN(BIT(GENERIC)) },
	{ "aided_settling", 'f', NT_SAYS_SETTLING, NT_BY_SPEED, IN(BIT(GENERIC)) },
	{ "gnss_aided", 'F', NT_SAYS_OK, NT_BY_GNSS, IN(BIT(LODESTAR)) },
	{ "gnss_aided_settling", 'f', NT_SAYS_SETTLING, NT_BY_GNSS, IN(BIT(LODESTAR)) },

	NT_ORION_HEADING_CODES(ORION),
	{}
};

static const struct nt_code tss335b_codes[] = {
	{ "ready", ' ', NT_SAYS_OK },
	{ "aligning", '?', NT_SAYS_SETTLING },
	{}
};

#define CENTI		NT_DIGITS(5), .scale = NT_CENTI
#define SIGNED_CENTI	CENTI, .flags = NT_SPACE
#define STATUS		.name = "status", .coding = NT_LETTER

#define HORIZONTAL_ACCELERATION \
	.name = "horizontal_acceleration_mps2", .coding = NT_HEX, .width = 2, \
	.scale = NT_SCALE(3835, 100000)
#define UPWARD_ACCELERATION \
	.coding = NT_HEX, .width = 4, .after = " ", .scale = -ACCELERATION, \
	.flags = NT_SIGNED | NT_OPTIONAL
#define ROLL_AND_PITCH						\
	{ NT_IS(ROLL_DEG), SIGNED_CENTI, .after = " " },	\
	{ NT_IS(PITCH_DEG), SIGNED_CENTI }

static const struct nt_field tss1_fields[] = {
	{ HORIZONTAL_ACCELERATION, IN(ALL_BUT(BIT(LODESTAR))) },
	{ HORIZONTAL_ACCELERATION, .text = "00", IN(BIT(LODESTAR)) },
	{ NT_IS(ACCELERATION_Z_MPS2), UPWARD_ACCELERATION, IN(ALL_BUT(BIT(LODESTAR))) },
	{ NT_IS(SPECIFIC_FORCE_Z_MPS2), UPWARD_ACCELERATION, .mark = GRAVITY_COUNTS,
	  IN(BIT(LODESTAR)) },
	{ NT_IS(HEAVE_UP_M), SIGNED_CENTI, .when = NT_WHEN(HEAVE, BIT(0)) },
	{ NT_IS(REMOTE_HEAVE_UP_M), SIGNED_CENTI, .when = NT_WHEN(HEAVE, BIT(1)) },
	{ STATUS, .codes = status_codes },
	ROLL_AND_PITCH,
	{}
};

static const struct nt_field tss335b_fields[] = {
	{ HORIZONTAL_ACCELERATION },
	{ NT_IS(ACCELERATION_Z_MPS2), UPWARD_ACCELERATION },
	{ NT_IS(HEAVE_UP_M), SIGNED_CENTI },
	{ STATUS, .codes = tss335b_codes, .flags = NT_CLOSED },
	ROLL_AND_PITCH,
	{}
};

static const struct nt_field tss2_fields[] = {
	{ NT_IS(HEADING_DEG), CENTI, .after = " " },
	{ NT_IS(HEAVE_UP_M), SIGNED_CENTI },
	{ STATUS, .codes = status_codes },
	ROLL_AND_PITCH,
	{ .name = "heading_status", .coding = NT_LETTER, .codes = heading_status_codes },
	{}
};

static const struct nt_field tss3_fields[] = {
	{ NT_IS(REMOTE_HEAVE_UP_M), CENTI, .after = " ", .flags = NT_SPACE | NT_OPTIONAL },
	{ NT_IS(HEAVE_UP_M), SIGNED_CENTI },
	{ STATUS, .codes = status_codes },
	ROLL_AND_PITCH,
	{}
};

static const struct nt_code mahrs_codes[] = {
	{ "unaided", 'H', NT_SAYS_OK, NT_UNAIDED },
	{ "unaided_aligning", 'h', NT_SAYS_SETTLING, NT_UNAIDED },
	{ "gnss_aided", 'F', NT_SAYS_OK, NT_BY_GNSS },
	{ "gnss_aided_aligning", 'f', NT_SAYS_SETTLING, NT_BY_GNSS },
	{}
};

#define OPTIONAL_CENTI	CENTI, .after = " ", .flags = NT_SPACE | NT_OPTIONAL

static const struct nt_field mahrs_fields[] = {
	{ STATUS, .codes = mahrs_codes, .after = " " },
	{ NT_IS(ROLL_DEG), SIGNED_CENTI, .after = " " },
	{ NT_IS(PITCH_DEG), SIGNED_CENTI, .after = " " },
	{ NT_IS(HEADING_DEG), CENTI, .after = " " },
	{ NT_IS(SPEED_MPS), OPTIONAL_CENTI, .text = " ----" },
	{ NT_IS(HEAVE_UP_M), SIGNED_CENTI, .after = " " },
	{ NT_IS(SURGE_FORWARD_M), OPTIONAL_CENTI },
	{ NT_IS(SWAY_STARBOARD_M), OPTIONAL_CENTI },
	{ NT_IS(TIME_OF_DAY_S), .coding = NT_HHMMSS, .width = 9, .decimals = 2,
	  .text = "888888.88", .flags = NT_OPTIONAL },
	{}
};

static const struct nt_option mahrs_options[] = {
	{ NT_ROLL_OPTION },
	{}
};

/* These spare a string from being decoded as each of its relatives first. */
static bool tss335b_claims(const u8 *data, u32 size, u64 options)
{
	return nt_hex_digit_follows(data, size, options) &&
	       (size <= TSS1_STATUS_AT || data[TSS1_STATUS_AT] == ' ' || data[TSS1_STATUS_AT] == '?');
}

static bool mahrs_claims(const u8 *data, u32 size, u64 options)
{
	return size <= 2 || data[2] == ' ';
}

#define TSS_STRING(start) \
	.framing = NT_LINE, .sync = NT_BYTES_OF(start), .size = STRING_SIZE, \
	.roll_kind = NAVTTY_ROLL_HORIZONTAL

#define LETTER_NOTES \
	"The generic dialect reads every maker's letters, and any in lower case as settling. " \
	"An Orion's F means that it has lost GNSS, so name its dialect. Invalid data is sent " \
	"as settling."

/* TSS1 also takes the letters of TSS335B, so detection must try that first. */
const struct nt_format nt_tss_formats[] = {
	{
		NT_NAMED(TSS335B, "tss335b"), .title = "TSS335B: TSS1 with a space or ? as status",
		TSS_STRING(":"), .claims = tss335b_claims, .fields = tss335b_fields,
	}, {
		NT_NAMED(TSS1, "tss1"), .title = "TSS1: heave, roll, pitch and accelerations",
		TSS_STRING(":"), .claims = nt_hex_digit_follows, .fields = tss1_fields,
		.options = tss1_options, .evidence = NT_MANUAL_EXAMPLE,
		.notes = LETTER_NOTES " A Lodestar includes gravity in the vertical acceleration, "
			 "and leaves the horizontal one at 00. A Coda Octopus F180 includes "
			 "gravity too.",
	}, {
		NT_NAMED(TSS2, "tss2"), .title = "TSS2 or HHRP2: heading, heave, roll and pitch",
		TSS_STRING(":"), .claims = nt_digit_follows, .fields = tss2_fields,
		.options = dialect_options, .evidence = NT_MANUAL_EXAMPLE, .notes = LETTER_NOTES,
	}, {
		NT_NAMED(TSS3, "tss3"), .title = "TSS3: remote heave, heave, roll and pitch",
		TSS_STRING(":R"), .fields = tss3_fields, .options = dialect_options,
		.evidence = NT_MANUAL_EXAMPLE,
		.notes = LETTER_NOTES " Without a remote heave the local one is sent in both "
			 "fields, as by a sensor with no lever arm.",
	}, {
		NT_NAMED(MAHRS, "mahrs"), .title = "MAHRS: attitude, speed, heave, surge and sway",
		.framing = NT_LINE, .sync = NT_BYTES_OF(":"), .size = MAHRS_SIZE,
		.claims = mahrs_claims, .fields = mahrs_fields, .options = mahrs_options,
		.notes = "Speed and time are copies of the sensor's last GNSS input, so the time "
			 "is not that of the attitude.",
	},
	{}
};
