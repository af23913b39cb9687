/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What navtty and navttyd share: messages, exit statuses and signals. */
#ifndef NAVTTY_UTILS_COMMON_H
#define NAVTTY_UTILS_COMMON_H

#include <navtty.h>
#include <signal.h>
#include <stdlib.h>

#define EXIT_USAGE	2
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))
#define __printf(a, b)	__attribute__((__format__(printf, a, b)))

/* What messages start with, such as "navtty decode" */
extern const char *program_name;

/* Each prints one line on standard error. The last two return an exit status. */
__printf(1, 2) void report(const char *format, ...);
__printf(1, 2) int failure(const char *format, ...);
__printf(1, 2) int usage_error(const char *format, ...);

/* failure() with navtty_last_error() */
int library_failure(void);

/* After this call SIGINT and SIGTERM set stop_requested and interrupt system calls. */
void catch_stop_signals(void);
extern volatile sig_atomic_t stop_requested;

#endif /* NAVTTY_UTILS_COMMON_H */
