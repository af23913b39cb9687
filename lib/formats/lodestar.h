/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The hooks that the tables of Lodestar extras refer to. */
#ifndef NAVTTY_LIB_LODESTAR_H
#define NAVTTY_LIB_LODESTAR_H

#include "core/formats/lodestar.h"
#include "encode/encode.h"

/* lodestar_wrap.c */
void nt_mux_wrap(struct nt_encode *encode);
void nt_mux_encode(struct nt_encode *encode);
void nt_log_encode(struct nt_encode *encode);

/* lodestar_time.c: what is known of one unit's system time */
struct nt_system_clock {
	bool known;
	bool approximate;	/* only from a file's header */
	s64 system_ns;
	s64 utc_ns;
	bool in_file;
	double file_sequence;
};

void nt_follow_time_message(void *state, struct navtty_record *record);
void nt_follow_sd_header(void *state, struct navtty_record *record);
void nt_follow_envelope(void *state, struct navtty_record *record);

#endif /* NAVTTY_LIB_LODESTAR_H */
