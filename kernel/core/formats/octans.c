// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "octans.h"

#define HEADING_NOT_VALID	BIT_ULL(0)
#define ROLL_NOT_VALID		BIT_ULL(1)
#define PITCH_NOT_VALID		BIT_ULL(2)
#define MANUAL_SPEED		BIT_ULL(24)
#define MANUAL_LATITUDE		BIT_ULL(25)
#define HRP_NOT_VALID		BIT_ULL(27)
#define DEGRADED_MODE		BIT_ULL(30)

#define HEADING		(NT_Q(HEADING_DEG) | NT_Q(HEADING_RATE_DPS))
#define ROLL		(NT_Q(ROLL_DEG) | NT_Q(ROLL_RATE_DPS))
#define PITCH		(NT_Q(PITCH_DEG) | NT_Q(PITCH_RATE_DPS))

#define ALL_SET(bits)		.value = (bits), .mask = (bits)
#define UNLESS_ALIGNING(bits)	.value = (bits), .mask = (bits) | NT_OCTANS_ALIGNMENT

/*
 * The alignment sets other flags with it, so it explains them. The first row
 * of each health has all the flags that a unit sets in that state.
 */
const struct nt_code nt_octans_user_codes[] = {
	{ "aligning", ALL_SET(NT_OCTANS_ALIGNMENT | DEGRADED_MODE), NT_SAYS_SETTLING },
	{ "alignment", ALL_SET(NT_OCTANS_ALIGNMENT), NT_SAYS_SETTLING },
	{ "aligning_not_valid", ALL_SET(NT_OCTANS_ALIGNMENT | HRP_NOT_VALID), NT_SAYS_SETTLING,
	  .voids = HEADING | ROLL | PITCH },
	{ "heave_init", ALL_SET(NT_OCTANS_HEAVE_INIT), NT_SAYS_SETTLING },

	{ "nothing_valid", NT_SAYS_INVALID,
	  UNLESS_ALIGNING(HRP_NOT_VALID | HEADING_NOT_VALID | ROLL_NOT_VALID | PITCH_NOT_VALID) },
	{ "hrp_not_valid", UNLESS_ALIGNING(HRP_NOT_VALID), NT_SAYS_INVALID },
	{ "heading_not_valid", ALL_SET(HEADING_NOT_VALID), NT_SAYS_INVALID, .voids = HEADING },
	{ "roll_not_valid", ALL_SET(ROLL_NOT_VALID), NT_SAYS_INVALID, .voids = ROLL },
	{ "pitch_not_valid", ALL_SET(PITCH_NOT_VALID), NT_SAYS_INVALID, .voids = PITCH },
	{ NT_BIT(31, "failure_mode"), NT_SAYS_INVALID },

	{ "degraded_mode", ALL_SET(DEGRADED_MODE), NT_SAYS_DEGRADED },
	{ NT_BIT(7, "dsp_overload"), NT_SAYS_DEGRADED },
	NT_OCTANS_SENSOR_FAULTS(8),
	{ NT_BIT(19, "cpu_overload"), NT_SAYS_DEGRADED },
	{ NT_BIT(28, "temperature_err"), NT_SAYS_DEGRADED },

	{ "speed_received", 0, MANUAL_SPEED, NT_SAYS_OK, NT_BY_SPEED },
	{ "latitude_received", 0, MANUAL_LATITUDE, NT_SAYS_OK, NT_AIDED_BY(NAVTTY_AIDING_POSITION) },
	{ "unaided", ALL_SET(NT_OCTANS_UNAIDED), NT_UNAIDED },
	{}
};

#define INS_HRP_INVALID		BIT_ULL(26)
#define INS_ALIGNMENT		BIT_ULL(27)

/* An aligning INS calls its attitude invalid as well, and is only settling. */
const struct nt_code nt_ins_user_codes[] = {
	{ NT_BIT(27, "alignment"), NT_SAYS_SETTLING },
	{ "hrp_invalid", INS_HRP_INVALID, INS_HRP_INVALID | INS_ALIGNMENT, NT_SAYS_INVALID },
	{ NT_BIT(31, "failure_mode"), NT_SAYS_INVALID },
	{ NT_BIT(30, "degraded_mode"), NT_SAYS_DEGRADED },
	{ NT_BIT(28, "fine_alignment"), NT_SAYS_DEGRADED },
	{}
};
