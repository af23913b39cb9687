/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What sources and the relay need of a struct navtty_clock. */
#ifndef NAVTTY_LIB_CLOCK_CLOCK_H
#define NAVTTY_LIB_CLOCK_CLOCK_H

#include "record.h"

/* Learn from a record that has its stamp, if it is a time sentence, and give it its UTC. */
void nt_clock_date_record(struct navtty_clock *clock, struct navtty_record *record,
			  u32 load_percent);

/* Counts the changes of state and warnings that were seen so far. */
u32 nt_clock_count_changes(struct navtty_clock *clock);

int nt_clock_add_external_edge(struct navtty_clock *clock, enum navtty_edge edge, s64 stamp_ns);

struct nt_relay;

struct nt_relay *nt_relay_start(struct navtty_clock *clock, const char *device);
void nt_relay_stop(struct nt_relay *relay);

#endif /* NAVTTY_LIB_CLOCK_CLOCK_H */
