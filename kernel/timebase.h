/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The one clock of all ports: core/clock.h behind a lock. These work in any context. */
#ifndef NAVTTY_TIMEBASE_H
#define NAVTTY_TIMEBASE_H

#include "core/clock.h"

void nt_timebase_add_edge(u16 port, enum navtty_edge edge, s64 stamp_ns, u32 poll_ns);
void nt_timebase_add_sentence(const struct navtty_record_header *header,
			      const struct nt_sample *sample, u32 load_percent);
void nt_timebase_to_header(struct navtty_record_header *header);
void nt_timebase_configure(const struct nt_clock_settings *settings);
void nt_timebase_get(struct nt_clock_settings *settings, struct navtty_clock_status *status);

void nt_timebase_init(void);

/* Changes are reported to netlink from here on, so the family must exist. */
void nt_timebase_start(void);
void nt_timebase_stop(void);

#endif /* NAVTTY_TIMEBASE_H */
