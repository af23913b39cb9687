/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_CORE_SEAPATH_H
#define NAVTTY_CORE_SEAPATH_H

#include "families.h"

#define NT_KM_BINARY_SIZE	132

/* Where a Kongsberg telegram dates its delayed heave: Unix seconds, then their fraction */
struct nt_delayed_time {
	u8 at;
	u8 fraction_width;
	u32 step_ns;
};

static inline struct nt_delayed_time nt_delayed_time_of(const struct nt_format *format)
{
	if (format->id == NAVTTY_FORMAT_KM_BINARY)
		return (struct nt_delayed_time){ 120, 4, 1 };
	if (format->id == NAVTTY_FORMAT_SEAPATH26)
		return (struct nt_delayed_time){ 40, 2, 100000 };
	return (struct nt_delayed_time){ 2, 2, 100000 };
}

#endif /* NAVTTY_CORE_SEAPATH_H */
