/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* libpcap's reading of pcap and pcapng, on an input that may be a pipe. */
#ifndef NAVTTY_LIB_SOURCE_SAVEFILE_H
#define NAVTTY_LIB_SOURCE_SAVEFILE_H

#include <pcap/pcap.h>

#include "input.h"

struct nt_savefile {
	struct nt_input *input;
	FILE *stream;
	pcap_t *pcap;
	off_t given;		/* bytes that @stream has taken from @input */

	const u8 *bytes;	/* the last packet */
	size_t size;
	s64 time_ns;
};

int nt_savefile_open(struct nt_savefile *savefile, struct nt_input *input);
void nt_savefile_close(struct nt_savefile *savefile);

/* A file that is cut off ends there, with a warning. */
enum nt_step nt_savefile_next(struct nt_savefile *savefile);

#endif /* NAVTTY_LIB_SOURCE_SAVEFILE_H */
