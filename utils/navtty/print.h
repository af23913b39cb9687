/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Printing records, as decode and dump do. */
#ifndef NAVTTY_UTILS_PRINT_H
#define NAVTTY_UTILS_PRINT_H

#include "reading.h"

#define PRINT_USAGE READING_USAGE \
	"  -a, --all            print rejected bytes and events too\n" \
	"      --csv            print a table with the same columns for every format\n" \
	"      --openrvdas[=ID] print each telegram after its time, as OpenRVDAS logs it\n"

int print_source(int argc, char **argv, const char *default_source);

/*
 * Standard output, in a buffer that loses nothing when a signal interrupts a write.
 * Both return 0 or an exit status.
 */
int print_bytes(const void *bytes, size_t size);
int print_flush(void);

#endif /* NAVTTY_UTILS_PRINT_H */
