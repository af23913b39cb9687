/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Which formats a port looks for, and with which options. */
#ifndef NAVTTY_CORE_SELECTION_H
#define NAVTTY_CORE_SELECTION_H

#include "format.h"

#define NT_SELECTION_MAX	32

struct nt_choice {
	const struct nt_format *format;
	u64 options;
};

struct nt_selection {
	bool detect;		/* besides the named formats, look for all that can be detected */
	unsigned int count;
	struct nt_choice named[NT_SELECTION_MAX];
};

/* @message is a constant string, and @at and @length mark the text at fault. */
struct nt_spec_error {
	const char *message;
	const char *at;
	size_t length;
	const struct nt_format *format;
	const struct nt_option *option;
};

/*
 * Parse "NAME[,option=value...]" specifications, separated by spaces. "auto",
 * or no text at all, turns detection on. A bundle adds its members, in order.
 * Returns 0, or -EINVAL with @error filled in.
 */
int nt_selection_parse(struct nt_selection *selection, const char *text,
		       struct nt_spec_error *error);

#endif /* NAVTTY_CORE_SELECTION_H */
