/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Turns "layout=FILE" in a specification into the options that the core reads. */
#ifndef NAVTTY_LIB_LAYOUT_FILE_H
#define NAVTTY_LIB_LAYOUT_FILE_H

#include "buffer.h"
#include "core/slice.h"

/* Start with it zeroed. */
struct nt_expansion {
	const char *text;
	char *path;
	struct nt_buffer expanded;
	struct nt_buffer line_ends;	/* size_t: where in @text each line of the file ends */
	size_t start;			/* of the file's part of @text */
};

int nt_expand_layout(struct nt_expansion *expansion, const char *formats);
void nt_expansion_release(struct nt_expansion *expansion);

/* Put the file and line before the last error, if they are at fault. Returns -1. */
int nt_blame_layout(const struct nt_expansion *expansion, const struct nt_spec_error *error);

#endif /* NAVTTY_LIB_LAYOUT_FILE_H */
