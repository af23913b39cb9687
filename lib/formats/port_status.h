/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Follow hooks for the sentences that carry another sentence's status. */
#ifndef NAVTTY_LIB_PORT_STATUS_H
#define NAVTTY_LIB_PORT_STATUS_H

#include "extras.h"

struct nt_port_status {
	s64 arrival_ns;
	u32 uses_left;
	u32 parts_present;
	u32 counts[4];
};

void nt_follow_psxn20(void *state, struct navtty_record *record);
void nt_judge_by_psxn20(void *state, struct navtty_record *record);
void nt_follow_user_status(void *state, struct navtty_record *record);
void nt_judge_by_user_status(void *state, struct navtty_record *record);

#define NT_JUDGED_BY_PHINF	.follow = nt_judge_by_user_status, .state_id = NAVTTY_FORMAT_PHINF

#endif /* NAVTTY_LIB_PORT_STATUS_H */
