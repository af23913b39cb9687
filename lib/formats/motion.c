// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the library adds to the text telegrams of motion sensors. */
#include "encode/encode.h"
#include "port-status.h"

/* With no lever arm, the remote point is the sensor itself. */
static void encode_both_heaves(struct nt_encode *encode)
{
	struct nt_sample *sample = &encode->sample;

	if (nt_sample_has(sample, NAVTTY_Q_HEAVE_UP_M) &&
	    !nt_sample_has(sample, NAVTTY_Q_REMOTE_HEAVE_UP_M))
		nt_sample_set(sample, NAVTTY_Q_REMOTE_HEAVE_UP_M, sample->value[NAVTTY_Q_HEAVE_UP_M]);
	nt_encode_telegram(encode);
}

const struct nt_extra nt_motion_extras[] = {
	{ NAVTTY_FORMAT_TSS3, .encode = encode_both_heaves },
	{ NAVTTY_FORMAT_PSXN20, .follow = nt_follow_psxn20,
	  .state_size = sizeof(struct nt_port_status) },
	{ NAVTTY_FORMAT_PSXN23, .follow = nt_judge_by_psxn20, .state_id = NAVTTY_FORMAT_PSXN20 },
	{ NAVTTY_FORMAT_PSXN24, .follow = nt_judge_by_psxn20, .state_id = NAVTTY_FORMAT_PSXN20 },
	{}
};
