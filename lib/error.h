/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_LIB_ERROR_H
#define NAVTTY_LIB_ERROR_H

#include "core/base.h"

/* Set errno and the text of navtty_last_error(), which may be an argument. Returns -1. */
__printf(2, 3) int nt_fail(int error_number, const char *format, ...);

/* The same with errno as it is, and its text appended after a colon */
__printf(1, 2) int nt_fail_errno(const char *format, ...);

/* calloc() that sets the error */
void *nt_zalloc(size_t size);

/* Keeps the candidate that is nearest to a mistyped name. Start with only .typed set. */
struct nt_nearest {
	const char *typed;
	const char *best;
	size_t distance;
};

void nt_nearest_offer(struct nt_nearest *nearest, const char *candidate);

#endif /* NAVTTY_LIB_ERROR_H */
