// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* iXblue's own sentences. An OCTANS counts pitch positive bow down, and sway positive to port. */
#include "nmea.h"
#include "octans.h"

static const struct nt_option product_options[] = {
	{ NT_PRODUCT_OPTION },
	{}
};

static const struct nt_field phcmp_fields[] = {
	{ NT_IS(LAT_DEG), .coding = NT_DEG_MIN, .digits = 4, .decimals = 2 },
	{ NT_SIGN("NS") },
	{ NT_IS(SPEED_MPS), NT_NUMBER(1, 2), .scale = NT_KNOT, .flags = NT_OPTIONAL },
	{ NT_FIXED("N") },
	{}
};

#define HEX_WORD	.coding = NT_HEX, .digits = 8
#define WORD(key)	.name = (key), HEX_WORD, .flags = NT_WORD | NT_FLAGS

static const struct nt_field phhrp_fields[] = {
	{ .name = "turns_clockwise", NT_NUMBER(2, 0), .flags = NT_PLUS | NT_FILLED },
	{ NT_FIXED("d") },
	{ HEX_WORD, NT_OCTANS_USER_STATUS },
	{}
};

static const struct nt_field phinf_fields[] = {
	{ HEX_WORD, NT_OCTANS_USER_STATUS },
	{}
};

const struct nt_field nt_ins_phinf_fields[] = {
	{ WORD("ins_user_status"), .codes = nt_ins_user_codes, .mark = NT_INS_NAVIGATION },
	{}
};

static const struct nt_block phinf_blocks[] = {
	{ .title = "From an INS", .fields = nt_ins_phinf_fields },
	{}
};

/* Read as an OCTANS's, an INS's "GNSS received" would disown the roll. */
static void decode_phinf(struct nt_decode *decode)
{
	int top_digit = nt_hex_digit(nt_sentence_letter(decode, 0));

	nt_decode_sentence(decode, top_digit > 0 && top_digit & (NT_INS_NAVIGATION >> 28) ?
				   nt_ins_phinf_fields : phinf_fields);
}

#define FORWARD		NT_NUMBER(1, 3), .flags = NT_OPTIONAL
#define TO_PORT		FORWARD, .scale = -NT_ONE
#define DISPLACEMENT					\
	{ NT_IS(SURGE_FORWARD_M), FORWARD },		\
	{ NT_IS(SWAY_STARBOARD_M), TO_PORT },		\
	{ NT_IS(HEAVE_UP_M), NT_NUMBER(1, 3) }
#define LINEAR_SPEED					\
	{ NT_IS(SURGE_FORWARD_MPS), FORWARD },		\
	{ NT_IS(SWAY_STARBOARD_MPS), TO_PORT },		\
	{ NT_IS(HEAVE_UP_MPS), NT_NUMBER(1, 3) }

static const struct nt_field phlin_fields[] = {
	DISPLACEMENT,
	{}
};

static const struct nt_field phspd_fields[] = {
	LINEAR_SPEED,
	{}
};

static const struct nt_field phpos_fields[] = {
	{ .name = "remote_surge_forward_m", FORWARD },
	{ .name = "remote_sway_starboard_m", TO_PORT },
	{ NT_IS(REMOTE_HEAVE_UP_M), NT_NUMBER(1, 3), .flags = NT_OPTIONAL },
	DISPLACEMENT,
	{}
};

static const struct nt_field phvit_fields[] = {
	{ .name = "remote_surge_forward_mps", FORWARD },
	{ .name = "remote_sway_starboard_mps", TO_PORT },
	{ .name = "remote_heave_up_mps", NT_NUMBER(1, 3) },
	LINEAR_SPEED,
	{}
};

static const struct nt_field phrot_fields[] = {
	{ NT_IS(ROLL_RATE_DPS), NT_NUMBER(1, 3) },
	{ NT_IS(PITCH_RATE_DPS), NT_NUMBER(1, 3), .scale = -NT_ONE },
	{ NT_IS(HEADING_RATE_DPS), NT_NUMBER(1, 3) },
	{}
};

#define PITCH_AND_ROLL(...)					\
	{ NT_IS(PITCH_DEG), NT_NUMBER(1, 2), __VA_ARGS__ },	\
	{ NT_SIGN("MP") },					\
	{ NT_IS(ROLL_DEG), NT_NUMBER(1, 2), __VA_ARGS__ },	\
	{ NT_SIGN("TB") }

static const struct nt_option phtro_options[] = {
	{ "dialect", "How it is sent: a Lodestar repeats the letter's meaning with a minus sign.",
	  NT_CHOICES("ixblue", "lodestar") },
	{}
};

static const struct nt_field phtro_fields[] = {
	PITCH_AND_ROLL(.when = NT_WHEN(0, BIT(0))),
	PITCH_AND_ROLL(.when = NT_WHEN(0, BIT(1)), .flags = NT_SIGNED),
	{}
};

static const struct nt_option phtrh_options[] = {
	{ "up", "The letter that means heave upwards.", NT_CHOICES("o", "u"), true },
	{}
};

static const struct nt_field phtrh_fields[] = {
	PITCH_AND_ROLL(),
	{ NT_IS(HEAVE_UP_M), NT_NUMBER(1, 2), NT_FLIPPED_BY(0) },
	{ NT_SIGN("OU") },
	{}
};

#define ALGORITHM_ALIGNMENT	BIT_ULL(1)
#define UNLESS_ALIGNING(bits)	.value = (bits), .mask = (bits) | ALGORITHM_ALIGNMENT

static const struct nt_code algorithm_codes[] = {
	{ NT_BIT(1, "alignment"), NT_SAYS_SETTLING },
	{ NT_BIT(5, "heave_initialisation"), NT_SAYS_SETTLING },
	{ "attitude_err", UNLESS_ALIGNING(7 << 22), NT_SAYS_INVALID },
	{ "heading_err", UNLESS_ALIGNING(BIT(22)), NT_SAYS_INVALID },
	{ "roll_err", UNLESS_ALIGNING(BIT(23)), NT_SAYS_INVALID },
	{ "pitch_err", UNLESS_ALIGNING(BIT(24)), NT_SAYS_INVALID },
	{}
};

static const struct nt_field stalg_fields[] = {
	{ WORD("algorithm_status"), .codes = algorithm_codes },
	{ WORD("algorithm_status_2") },
	{}
};

static const struct nt_field stsor_fields[] = {
	{ WORD("sensor_status_1") },
	{ WORD("sensor_status_2") },
	{}
};

static const struct nt_field stsys_fields[] = {
	{ WORD("system_status_1") },
	{ WORD("system_status_2") },
	{}
};

static const struct nt_field st_hl_fields[] = {
	{ .name = "fields", .coding = NT_STRING, .flags = NT_REST },
	{}
};

static const struct nt_field time_fields[] = {
	{ NT_TIME(3) },
	{}
};

static const struct nt_code phoct_time_codes[] = {
	{ "valid", 'T' },
	{ "invalid", 'E', .voids = NT_Q(TIME_OF_DAY_S) },
	{}
};

static const struct nt_code phoct_codes[] = {
	{ "valid", 'T', NT_SAYS_OK },
	{ "initializing", 'I', NT_SAYS_SETTLING },
	{ "invalid", 'E', NT_SAYS_INVALID },
	{}
};

#define PHOCT_STATUS(key, quantities) \
	.name = (key), .coding = NT_LETTER, .codes = phoct_codes, .covers = (quantities)
#define SIGNED_FILLED	(NT_PLUS | NT_FILLED)
#define PHOCT_LINEAR	NT_NUMBER(2, 3), .flags = SIGNED_FILLED | NT_OPTIONAL
#define LINEAR_MOTION	(NT_Q(HEAVE_UP_M) | NT_Q(REMOTE_HEAVE_UP_M) | NT_Q(SURGE_FORWARD_M) | \
			 NT_Q(SWAY_STARBOARD_M) | NT_Q(HEAVE_UP_MPS) | NT_Q(SURGE_FORWARD_MPS) | \
			 NT_Q(SWAY_STARBOARD_MPS))

static const struct nt_field phoct_fields[] = {
	{ .name = "version", NT_NUMBER(2, 0), .mark = 1, .flags = NT_FILLED },
	{ NT_TIME(3), .flags = NT_FILLED | NT_OPTIONAL },
	{ .name = "time_status", .coding = NT_LETTER, .codes = phoct_time_codes, .mark = 'T' },
	{ .name = "latency_ms", NT_NUMBER(2, 0), .mark = 3, .flags = NT_FILLED },
	{ NT_IS(HEADING_DEG), NT_NUMBER(3, 3), .flags = NT_FILLED },
	{ PHOCT_STATUS("heading_status", NT_Q(HEADING_DEG) | NT_Q(HEADING_RATE_DPS)) },
	{ NT_IS(ROLL_DEG), NT_NUMBER(3, 3), .flags = SIGNED_FILLED },
	{ PHOCT_STATUS("roll_status", NT_Q(ROLL_DEG)) },
	{ NT_IS(PITCH_DEG), NT_NUMBER(2, 3), .flags = SIGNED_FILLED, .scale = -NT_ONE },
	{ PHOCT_STATUS("pitch_status", NT_Q(PITCH_DEG)) },
	{ NT_IS(HEAVE_UP_M), PHOCT_LINEAR },
	{ PHOCT_STATUS("heave_status", LINEAR_MOTION) },
	{ NT_IS(REMOTE_HEAVE_UP_M), PHOCT_LINEAR },
	{ NT_IS(SURGE_FORWARD_M), PHOCT_LINEAR },
	{ NT_IS(SWAY_STARBOARD_M), PHOCT_LINEAR, .scale = -NT_ONE },
	{ NT_IS(HEAVE_UP_MPS), PHOCT_LINEAR },
	{ NT_IS(SURGE_FORWARD_MPS), PHOCT_LINEAR },
	{ NT_IS(SWAY_STARBOARD_MPS), PHOCT_LINEAR, .scale = -NT_ONE },
	{ NT_IS(HEADING_RATE_DPS), NT_NUMBER(4, 2), .flags = SIGNED_FILLED | NT_OPTIONAL,
	  .scale = NT_SCALE(1, 60) },
	{}
};

static const struct nt_field pahrs_fields[] = {
	{ NT_IS(HEADING_DEG), NT_NUMBER(1, 3) },
	{ NT_IS(PITCH_DEG), NT_NUMBER(1, 3) },
	{ NT_IS(ROLL_DEG), NT_NUMBER(1, 3) },
	{ NT_IS(HEADING_RATE_DPS), NT_NUMBER(1, 3), .flags = NT_OPTIONAL },
	{ NT_IS(PITCH_RATE_DPS), NT_NUMBER(1, 3), .flags = NT_OPTIONAL },
	{ NT_IS(ROLL_RATE_DPS), NT_NUMBER(1, 3), .flags = NT_OPTIONAL },
	{ .name = "polar_heading_deg", NT_NUMBER(1, 3) },
	{ .name = "polar_heading_rate_dps", NT_NUMBER(1, 3) },
	{ HEX_WORD, NT_OCTANS_USER_STATUS },
	{ WORD("system_status_1") },
	{ WORD("system_status_2") },
	{}
};

#define JUDGED		"The library takes its health from the port's last PHINF or PHHRP."
#define JUDGES		"The library applies it to the HE and PH sentences that follow."
#define NO_LEVER_ARM	"A value with the lever arm that is lacking is sent as the one without."
#define EULER		.roll_kind = NAVTTY_ROLL_EULER

const struct nt_format nt_ixblue_text_formats[] = {
	{
		NT_NAMED(PHCMP, "phcmp"), .title = "Latitude and speed that an OCTANS corrects for",
		.address = "PHCMP", .fields = phcmp_fields,
		.notes = "Either may have been typed in; PHINF says whether.",
	}, {
		NT_NAMED(PHHRP, "phhrp"), .title = "Turns counted, and the OCTANS user status",
		.address = "PHHRP", .fields = phhrp_fields, .options = product_options,
		.notes = JUDGES,
	}, {
		NT_NAMED(PHINF, "phinf"), .title = "OCTANS user status",
		.address = "PHINF", .fields = phinf_fields, .options = product_options,
		.blocks = phinf_blocks, .decode = decode_phinf,
		.notes = JUDGES " It ends each cycle, so the first cycle has no verdict yet. A "
			 "PHINS sends its own user status here, which is told by bit 29, "
			 "navigation. Until it navigates, its word is read as an OCTANS's.",
	}, {
		NT_NAMED(PHLIN, "phlin"), .title = "Surge, sway and heave",
		.address = "PHLIN", .fields = phlin_fields, .notes = JUDGED,
	}, {
		NT_NAMED(PHPOS, "phpos"), .title = "Surge, sway and heave, with and without lever arm",
		.address = "PHPOS", .fields = phpos_fields, .notes = JUDGED " " NO_LEVER_ARM,
	}, {
		NT_NAMED(PHROT, "phrot"), .title = "Rates of roll, pitch and heading",
		.address = "PHROT", .fields = phrot_fields,
		.notes = JUDGED " The manual gives no signs, so they are those of its angles.",
	}, {
		NT_NAMED(PHSPD, "phspd"), .title = "Speeds of surge, sway and heave",
		.address = "PHSPD", .fields = phspd_fields, .notes = JUDGED,
	}, {
		NT_NAMED(PHTRH, "phtrh"), .title = "Pitch, roll and heave, with letters for signs",
		.address = "PHTRH", .fields = phtrh_fields, .options = phtrh_options, EULER,
		.notes = JUDGED " The manual gives both senses of the heave letter, and both exist.",
	}, {
		NT_NAMED(PHTRO, "phtro"), .title = "Pitch and roll, with letters for signs",
		.address = "PHTRO", .fields = phtro_fields, .options = phtro_options, EULER,
		.evidence = NT_MANUAL_EXAMPLE,
		.notes = JUDGED " The letter decides, whatever the number's sign.",
	}, {
		NT_NAMED(PHVIT, "phvit"), .title = "Linear speeds, with and without lever arm",
		.address = "PHVIT", .fields = phvit_fields, .notes = JUDGED " " NO_LEVER_ARM,
	}, {
		NT_NAMED(STALG, "stalg"), .title = "OCTANS algorithm status",
		.address = "STALG", .fields = stalg_fields, .options = product_options,
		.notes = "The manual names no flags for the second word.",
	}, {
		NT_NAMED(STSOR, "stsor"), .title = "OCTANS sensor status",
		.address = "STSOR", .fields = stsor_fields, .options = product_options,
	}, {
		NT_NAMED(STSYS, "stsys"), .title = "OCTANS system status",
		.address = "STSYS", .fields = stsys_fields, .options = product_options,
	}, {
		NT_NAMED(ST_HL, "st-hl"), .title = "OCTANS high-level status, passed through",
		.address = "ST_HL", .fields = st_hl_fields,
		.notes = "The layout is unpublished, so the fields stay text.",
	}, {
		NT_NAMED(IXBLUE_TIME, "ixblue-time"), .title = "An OCTANS's time of day",
		.address = "TIME_", .fields = time_fields,
		.notes = "UTC if the sensor is synchronized, and else counted from power-on.",
	}, {
		NT_NAMED(PHOCT, "phoct"), .title = "IXSEA TAH: time, attitude and heave",
		.address = "PHOCT", .fields = phoct_fields, EULER,
		.notes = "Surge, sway and the speeds are with the lever arm. " NO_LEVER_ARM,
	}, {
		NT_NAMED(PAHRS, "pahrs"), .title = "Attitude, rates, polar heading and status",
		.address = "PBAE,AHRS", .fields = pahrs_fields, .options = product_options, EULER,
		.flags = NT_BLANKED,
	},
	{}
};
