// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Two unrelated families of Kongsberg Seatex: Seapath's PSXN,20 to 24, and the MRU's tokens. */
#include "../scan.h"
#include "psxn.h"

#define ATTITUDE_TOKEN	14
#define HEAVE_TOKEN	19

static const struct nt_code quality_codes[] = {
	{ "normal", 0, NT_SAYS_OK },
	{ "reduced", 1, NT_SAYS_DEGRADED },
	{ "invalid", 2, NT_SAYS_INVALID },
	{}
};

#define QUALITY(key)	.name = (key), NT_NUMBER(1, 0), .codes = quality_codes

const struct nt_field nt_psxn20_fields[NT_PSXN20_PARTS + 1] = {
	{ QUALITY("horizontal_quality"), .covers = NT_POSITION },
	{ QUALITY("height_quality"), .covers = NT_Q(HEAVE_UP_M) | NT_Q(VELOCITY_DOWN_MPS) },
	{ QUALITY("heading_quality"), .covers = NT_Q(HEADING_DEG) | NT_Q(HEADING_RATE_DPS) },
	{ QUALITY("roll_pitch_quality"),
	  .covers = NT_Q(ROLL_DEG) | NT_Q(PITCH_DEG) | NT_Q(ROLL_RATE_DPS) | NT_Q(PITCH_RATE_DPS) },
	{}
};

static const struct nt_code event_codes[] = {
	{ "system_restart", 1 },
	{}
};

static const struct nt_field psxn21_fields[] = {
	{ .name = "event", NT_NUMBER(1, 0), .codes = event_codes },
	{}
};

static const struct nt_field psxn22_fields[] = {
	{ .name = "gyro_calibration_deg", NT_NUMBER(1, 2) },
	{ .name = "gyro_offset_deg", NT_NUMBER(1, 2) },
	{}
};

static const struct nt_field psxn23_fields[] = {
	{ NT_IS(ROLL_DEG), NT_NUMBER(1, 2) },
	{ NT_IS(PITCH_DEG), NT_NUMBER(1, 2) },
	{ NT_IS(HEADING_DEG), NT_NUMBER(1, 2) },
	{ NT_IS(HEAVE_UP_M), NT_NUMBER(1, 2), .scale = -NT_ONE, .flags = NT_OPTIONAL },
	{}
};

static const struct nt_field psxn24_fields[] = {
	{ NT_IS(ROLL_RATE_DPS), NT_NUMBER(1, 2) },
	{ NT_IS(PITCH_RATE_DPS), NT_NUMBER(1, 2) },
	{ NT_IS(HEADING_RATE_DPS), NT_NUMBER(1, 2) },
	{ NT_IS(VELOCITY_DOWN_MPS), NT_NUMBER(1, 2), .flags = NT_OPTIONAL },
	{}
};

static const struct nt_code mru_codes[] = {
	{ "valid", 10, NT_SAYS_OK },
	{ "invalid", 11, NT_SAYS_INVALID },
	{}
};

#define MRU_START(token)						\
	{ .name = "status", NT_NUMBER(2, 0), .codes = mru_codes },	\
	{ NT_NUMBER(3, 0), .mark = (token) }
#define MRU_VALUE	NT_NUMBER(1, 3), .flags = NT_SCIENTIFIC | NT_FILLED
#define MRU_RATE	NT_NUMBER(1, 3), .flags = NT_SCIENTIFIC | NT_FILLED | NT_OPTIONAL

static const struct nt_field psxn014_fields[] = {
	MRU_START(ATTITUDE_TOKEN),
	{ NT_IS(PITCH_DEG), MRU_VALUE, .scale = NT_RADIAN },
	{ NT_IS(ROLL_DEG), MRU_VALUE, .scale = NT_RADIAN },
	{ NT_IS(HEADING_DEG), MRU_VALUE, .scale = NT_RADIAN },
	{ NT_IS(PITCH_RATE_DPS), MRU_RATE, .scale = NT_RADIAN },
	{ NT_IS(ROLL_RATE_DPS), MRU_RATE, .scale = NT_RADIAN },
	{ NT_IS(HEADING_RATE_DPS), MRU_RATE, .scale = -NT_RADIAN },
	{ NT_FIXED("") },
	{}
};

static const struct nt_field psxn019_fields[] = {
	MRU_START(HEAVE_TOKEN),
	{ NT_IS(ROLL_DEG), MRU_VALUE, .scale = NT_RADIAN },
	{ NT_IS(PITCH_DEG), MRU_VALUE, .scale = NT_RADIAN },
	{ NT_IS(HEAVE_UP_M), MRU_VALUE },
	{ .quantity = NT_UNIX_TIME, NT_NUMBER(1, 0), .flags = NT_OPTIONAL },
	{ NT_FIXED("") },
	{ NT_FIXED("") },
	{}
};

/* The token is a number: an Orion writes 14 where an OCTANS writes 014. */
static bool has_token(const u8 *body, u32 size, unsigned int token)
{
	struct nt_scanner scanner = { body, body + size };
	u64 sent;

	if (!nt_scan_text(&scanner, ",10,") && !nt_scan_text(&scanner, ",11,"))
		return false;
	return nt_scan_digits(&scanner, &sent) <= 3 && sent == token && nt_peek(&scanner) == ',';
}

static bool psxn014_claims(const u8 *body, u32 size, u64 options)
{
	return has_token(body, size, ATTITUDE_TOKEN);
}

static bool psxn019_claims(const u8 *body, u32 size, u64 options)
{
	return has_token(body, size, HEAVE_TOKEN);
}

#define SEAPATH_SOURCE \
	"Layout: Kongsberg, Seatex Seapath 200 Installation Manual, rev. 13, appendix B " \
	"(https://manualshive.com/ru/manual/kongsberg/seatex-seapath-200/1992649?page=67)."
#define JUDGED_BY_PSXN20 \
	"The library takes its health from the last PSXN,20, part by part. "

const struct nt_format nt_psxn_formats[] = {
	{
		NT_NAMED(PSXN20, "psxn20"), .title = "Seapath quality",
		.address = "PSXN,20", .fields = nt_psxn20_fields, .evidence = NT_RECORDING,
		.notes = "Its own health is that of its worst part. Layout: Kongsberg, Seapath 320 "
			 "Installation Manual, rev. 2 (https://manualshive.com/en/manual/kongsberg/"
			 "seapath-320/1992670?page=111).",
	}, {
		NT_NAMED(PSXN21, "psxn21"), .title = "Seapath event",
		.address = "PSXN,21", .fields = psxn21_fields, .notes = SEAPATH_SOURCE,
	}, {
		NT_NAMED(PSXN22, "psxn22"), .title = "Seapath gyro calibration",
		.address = "PSXN,22", .fields = psxn22_fields, .evidence = NT_RECORDING,
		.notes = SEAPATH_SOURCE,
	}, {
		NT_NAMED(PSXN23, "psxn23"), .title = "Seapath attitude and heave",
		.address = "PSXN,23", .fields = psxn23_fields, .roll_kind = NAVTTY_ROLL_EULER,
		.evidence = NT_RECORDING, .notes = JUDGED_BY_PSXN20 SEAPATH_SOURCE,
	}, {
		NT_NAMED(PSXN24, "psxn24"), .title = "Seapath rates and vertical speed",
		.address = "PSXN,24", .fields = psxn24_fields,
		.notes = JUDGED_BY_PSXN20 SEAPATH_SOURCE,
	}, {
		NT_NAMED(PSXN014, "psxn014"), .title = "Seatex MRU token 14: attitude and rates",
		.address = "PSXN", .claims = psxn014_claims, .fields = psxn014_fields,
		.roll_kind = NAVTTY_ROLL_EULER, .evidence = NT_MANUAL_EXAMPLE,
		.notes = "Order and signs are those of the OCTANS (STOLT OFFSHORE). That an Orion "
			 "has the same is inferred.",
	}, {
		NT_NAMED(PSXN019, "psxn019"), .title = "Seatex MRU token 19: roll, pitch and heave",
		.address = "PSXN", .claims = psxn019_claims, .fields = psxn019_fields,
		.roll_kind = NAVTTY_ROLL_EULER,
		.notes = "An OCTANS without UTC counts from power-on, which reads as 1970.",
	},
	{}
};
