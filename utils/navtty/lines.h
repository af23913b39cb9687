/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Lines of text from a file or a live pipe, in UTF-8 even if Windows saved them as UTF-16. */
#ifndef NAVTTY_UTILS_LINES_H
#define NAVTTY_UTILS_LINES_H

#include "common.h"

#define LINE_SIZE_MAX	(1 << 20)

struct lines;

/* "-" is standard input. Sets errno. */
struct lines *lines_open(const char *path);

/* Flushes standard output, and returns the exit status of all such flushes. */
int lines_close(struct lines *lines);

/*
 * Returns 1 with a line, 0 at the end or when asked to stop, or -1 with errno
 * set: EMSGSIZE for a line that was too long, after which reading goes on.
 * Standard output is flushed before each wait for input.
 */
int lines_read(struct lines *lines, const char **text, size_t *size);

#endif /* NAVTTY_UTILS_LINES_H */
