/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What loggers put before a telegram: a time, a device's name, an NMEA TAG block. */
#ifndef NAVTTY_LIB_SOURCE_PREFIX_H
#define NAVTTY_LIB_SOURCE_PREFIX_H

#include "core/bytes.h"

#define NT_PREFIX_MAX	256

/* Start it zeroed and use it for every line: it remembers the last layout. */
struct nt_prefix {
	size_t size;
	bool has_time;
	bool leap_second;
	bool from_logger;	/* not from a TAG block, whose time is of one sentence only */
	s64 utc_ns;
	const char *fault;	/* what a logger's prefix has, if it gives no time */

	unsigned int layout;
};

/* @line has no line end in it. Returns whether it starts with a prefix. */
bool nt_prefix_parse(struct nt_prefix *prefix, const u8 *line, size_t size);

static inline bool nt_may_start_prefix(u8 byte)
{
	return nt_is_digit(byte) || nt_is_upper(byte & ~0x20) || byte == '[' || byte == '\\';
}

#endif /* NAVTTY_LIB_SOURCE_PREFIX_H */
