/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What encode and convert share: writing telegrams, and accounting for those not written. */
#ifndef NAVTTY_UTILS_TELEGRAMS_H
#define NAVTTY_UTILS_TELEGRAMS_H

#include "common.h"

#define TELEGRAMS_USAGE \
	"  -t, --to FORMAT      NAME[,option=value...]; every format also takes talker=XX,\n" \
	"                       zda=yes (add a ZDA) and mux=yes (Lodestar multiplex)\n"

struct telegrams {
	struct navtty_encoder *encoder;
	unsigned long written;
	unsigned long withheld;		/* unhealthy, for a format that cannot say so */
	unsigned long failed;
	char last_problem[256];
};

/* Returns an exit status. */
int telegrams_open(struct telegrams *telegrams, const char *format);

/* Print what an encoder or converter gave. @line is for messages, or 0. Returns an exit status. */
int telegrams_write(struct telegrams *telegrams, const uint8_t *bytes, size_t size,
		    unsigned long line);

/* Count a failure, and report it unless it is the same as the last one. */
void telegrams_fail(struct telegrams *telegrams, unsigned long line, const char *problem);

/* Prints the summary. */
void telegrams_close(struct telegrams *telegrams);

#endif /* NAVTTY_UTILS_TELEGRAMS_H */
