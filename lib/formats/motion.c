// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the library adds to the text telegrams of motion sensors. */
#include <math.h>
#include <stdlib.h>

#include "core/formats/octans.h"
#include "encode/encode.h"
#include "port_status.h"

#define AXES		3
#define TILT		(NT_Q(ROLL_DEG) | NT_Q(PITCH_DEG))
#define IG03_FORM	1
#define IG03_SHORT_ROWS	2
#define IG03_LONG_ROWS	6

/* With no lever arm, the remote point is the sensor itself. */
static void encode_both_heaves(struct nt_encode *encode)
{
	struct nt_sample *sample = &encode->sample;

	if (nt_sample_has(sample, NAVTTY_Q_HEAVE_UP_M) &&
	    !nt_sample_has(sample, NAVTTY_Q_REMOTE_HEAVE_UP_M))
		nt_sample_set(sample, NAVTTY_Q_REMOTE_HEAVE_UP_M, sample->value[NAVTTY_Q_HEAVE_UP_M]);
	nt_encode_telegram(encode);
}

/* PHPOS and PHVIT: three values with the lever arm, then the same three without */
static void encode_both_points(struct nt_encode *encode)
{
	struct nt_field fields[2 * AXES + 1];

	memcpy(fields, encode->format->fields, sizeof(fields));
	for (unsigned int i = 0; i < AXES; i++)
		if (!nt_encode_counts(encode, &fields[i], fields).present)
			fields[i] = fields[AXES + i];
	nt_encode_sentence(encode, fields);
}

/* The long form starts with the latitude, but it is roll and pitch that call for it. */
static void encode_ig03(struct nt_encode *encode)
{
	bool is_long = !nt_option(encode->options, IG03_FORM) &&
		       (encode->sample.present & TILT) == TILT;
	struct nt_field fields[IG03_LONG_ROWS + 1] = {};

	memcpy(fields, encode->format->fields,
	       (is_long ? IG03_LONG_ROWS : IG03_SHORT_ROWS) * sizeof(*fields));
	fields[IG03_SHORT_ROWS].flags &= ~NT_TAIL;
	nt_encode_line(encode, fields);
}

static void encode_ams(struct nt_encode *encode)
{
	static const struct nt_field latitude = { NT_IS(LAT_DEG), .scale = NT_SCALE(1, 3600) };
	struct nt_counts counts = nt_encode_counts(encode, &latitude, encode->format->fields);
	long seconds = counts.present ? lroundl(counts.value) : 0, size = labs(seconds);
	unsigned int health = encode->sample.health;

	if (!counts.present)
		nt_encode_note_zero(encode, &latitude);
	nt_encode_line(encode, encode->format->fields);
	nt_buffer_printf(encode->out, "LAT = %02ld:%02ld:%02ld %c\r\nSTATUS = %s\r\n", size / 3600,
			 size / 60 % 60, size % 60, seconds < 0 ? 'S' : 'N',
			 health == NAVTTY_HEALTH_INVALID ? "FAIL" :
			 health == NAVTTY_HEALTH_SETTLING ? "NOT READY" : "VALID");
}

static void encode_phinf(struct nt_encode *encode)
{
	nt_encode_sentence(encode, nt_encode_find(encode, nt_ins_phinf_fields->name) ?
				   nt_ins_phinf_fields : encode->format->fields);
}

#define USER_STATUS	.speaks_for_port = true, .follow = nt_follow_user_status

const struct nt_extra nt_motion_extras[] = {
	{ NAVTTY_FORMAT_TSS3, .encode = encode_both_heaves },
	{ NAVTTY_FORMAT_IG03, .encode = encode_ig03 },
	{ NAVTTY_FORMAT_AMS, .encode = encode_ams, .optional = NT_Q(LAT_DEG) },
	{ NAVTTY_FORMAT_PHOCT, .encode = encode_both_heaves },

	{ NAVTTY_FORMAT_PHINF, USER_STATUS, .state_size = sizeof(struct nt_port_status),
	  .encode = encode_phinf },
	{ NAVTTY_FORMAT_PHHRP, USER_STATUS, .state_id = NAVTTY_FORMAT_PHINF },
	{ NAVTTY_FORMAT_PHPOS, NT_JUDGED_BY_PHINF, .encode = encode_both_points },
	{ NAVTTY_FORMAT_PHVIT, NT_JUDGED_BY_PHINF, .encode = encode_both_points },
	{ NAVTTY_FORMAT_PHLIN, NT_JUDGED_BY_PHINF },
	{ NAVTTY_FORMAT_PHROT, NT_JUDGED_BY_PHINF },
	{ NAVTTY_FORMAT_PHSPD, NT_JUDGED_BY_PHINF },
	{ NAVTTY_FORMAT_PHTRH, NT_JUDGED_BY_PHINF },
	{ NAVTTY_FORMAT_PHTRO, NT_JUDGED_BY_PHINF },
	{ NAVTTY_FORMAT_HDT, NT_JUDGED_BY_PHINF },
	{ NAVTTY_FORMAT_HDT_FIXED, NT_JUDGED_BY_PHINF },
	{ NAVTTY_FORMAT_THS, NT_JUDGED_BY_PHINF },
	{ NAVTTY_FORMAT_ROT, NT_JUDGED_BY_PHINF },

	{ NAVTTY_FORMAT_PSXN20, .follow = nt_follow_psxn20,
	  .state_size = sizeof(struct nt_port_status) },
	{ NAVTTY_FORMAT_PSXN23, .follow = nt_judge_by_psxn20, .state_id = NAVTTY_FORMAT_PSXN20 },
	{ NAVTTY_FORMAT_PSXN24, .follow = nt_judge_by_psxn20, .state_id = NAVTTY_FORMAT_PSXN20 },
	{}
};
