// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The 27-byte motion strings of TSS, which every maker imitates with its own status letters. */
#include "families.h"

#define STRING_SIZE	25

enum { DIALECT, HEAVE };
enum { GENERIC, IXBLUE, LODESTAR, ORION, MAHRS, MARINUS };

#define IN(dialects)	.when = NT_WHEN(DIALECT, dialects)
#define ORIONS		(BIT(ORION) | BIT(MAHRS) | BIT(MARINUS))

#define UNAIDED		NAVTTY_AIDING_KNOWN
#define BY_HEADING	(NAVTTY_AIDING_KNOWN | NAVTTY_AIDING_HEADING)
#define BY_SPEED	(NAVTTY_AIDING_KNOWN | NAVTTY_AIDING_SPEED)
#define BY_GNSS		(BY_SPEED | NAVTTY_AIDING_POSITION)
#define READY		.health = NAVTTY_HEALTH_OK
#define SETTLING	.health = NAVTTY_HEALTH_SETTLING

#define DIALECT_OPTION									\
	{ "dialect", "Whose status letters these are, and whether gravity is included.",\
	  NT_CHOICES("generic", "ixblue", "lodestar", "orion", "mahrs", "marinus"), true }

static const struct nt_option tss1_options[] = {
	DIALECT_OPTION,
	{ "heave", "Where the sensor is set to measure heave.",
	  NT_CHOICES("local", "remote"), true },
	{}
};

static const struct nt_code status_codes[] = {
	{ "heading_aided", 'H', READY, .aiding = BY_HEADING, IN(BIT(GENERIC)) },
	{ "heading_aided_settling", 'h', SETTLING, .aiding = BY_HEADING, IN(BIT(GENERIC)) },
	{ "fully_aided", 'F', READY, .aiding = BY_HEADING | BY_SPEED, IN(BIT(GENERIC)) },
	{ "fully_aided_settling", 'f', SETTLING, .aiding = BY_HEADING | BY_SPEED,
	  IN(BIT(GENERIC)) },
	{ "speed_aided", 'G', READY, .aiding = BY_SPEED, IN(BIT(GENERIC)) },
	{ "speed_aided_settling", 'g', SETTLING, .aiding = BY_SPEED, IN(BIT(GENERIC)) },
	{ "unaided", 'U', READY, .aiding = UNAIDED, IN(BIT(GENERIC)) },
	{ "unaided_settling", 'u', SETTLING, .aiding = UNAIDED, IN(BIT(GENERIC)) },

	{ "ready", 'H', READY, IN(BIT(IXBLUE)) },
	{ "aligning", 'h', SETTLING, IN(BIT(IXBLUE)) },
	{}
};

#define SIGNED_CENTI	NT_DIGITS(5), .scale = NT_CENTI, .flags = NT_SPACE

static const struct nt_field tss1_fields[] = {
	{ .name = "horizontal_acceleration_mps2", .coding = NT_HEX, .width = 2,
	  .scale = NT_SCALE(3835, 100000) },
	{ NT_IS(ACCELERATION_Z_MPS2), .coding = NT_HEX, .width = 4, .after = " ",
	  .scale = -NT_SCALE(625, 1000000), .flags = NT_SIGNED | NT_OPTIONAL },
	{ NT_IS(HEAVE_UP_M), SIGNED_CENTI, .when = NT_WHEN(HEAVE, BIT(0)) },
	{ NT_IS(REMOTE_HEAVE_UP_M), SIGNED_CENTI, .when = NT_WHEN(HEAVE, BIT(1)) },
	{ .name = "status", .coding = NT_LETTER, .codes = status_codes },
	{ NT_IS(ROLL_DEG), SIGNED_CENTI, .after = " " },
	{ NT_IS(PITCH_DEG), SIGNED_CENTI },
	{}
};

const struct nt_format nt_tss_formats[] = {
	{
		NT_NAMED(TSS1, "tss1"), .title = "TSS1: heave, roll, pitch and accelerations",
		.framing = NT_LINE, .sync = NT_BYTES_OF(":"), .size = STRING_SIZE,
		.fields = tss1_fields, .options = tss1_options,
		.roll_kind = NAVTTY_ROLL_HORIZONTAL, .evidence = NT_MANUAL_EXAMPLE,
	},
	{}
};
