/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Which formats a port looks for, and with which options. */
#ifndef NAVTTY_CORE_SELECTION_H
#define NAVTTY_CORE_SELECTION_H

#include "layout.h"

#define NT_SELECTION_MAX	32

struct nt_choice {
	const struct nt_format *format;
	u64 options;
	char talker[3];		/* a bundle's own for this member, or empty */
	bool optional;		/* a member that goes out empty if its quantities are lacking */
};

/* Too large for a kernel stack */
struct nt_selection {
	bool detect;		/* besides the named formats, look for all that can be detected */
	unsigned int count;
	struct nt_choice named[NT_SELECTION_MAX];
	struct nt_layout layout;	/* of the named format that is NT_DESCRIBED */
};

/*
 * Parse "NAME[,option=value...]" specifications, separated by spaces. "auto",
 * or no text at all, turns detection on. A bundle adds its members, in order.
 * Returns 0, or -EINVAL with @error filled in.
 */
int nt_selection_parse(struct nt_selection *selection, const char *text,
		       struct nt_spec_error *error);

#endif /* NAVTTY_CORE_SELECTION_H */
