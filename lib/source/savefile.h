/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* libpcap's reading of pcap and pcapng, on an input that may be a pipe. */
#ifndef NAVTTY_LIB_SOURCE_SAVEFILE_H
#define NAVTTY_LIB_SOURCE_SAVEFILE_H

#include <pcap/pcap.h>

#include "input.h"

#define NT_SAVEFILE_MAGIC_SIZE	12

struct nt_savefile {
	struct nt_input *input;
	bool is_pcapng;
	bool big_endian;
	pcap_t *pcap;		/* NULL until the file's header is read */

	struct nt_buffer run;	/* the blocks that libpcap's next call will read */
	size_t block_at;	/* in @run: the one that is being gathered */
	size_t given;		/* how much of @run libpcap has taken */

	const u8 *bytes;	/* the last packet */
	size_t size;
	s64 time_ns;
};

/* Whether the bytes, which may be too few to be sure, start as such a file does */
bool nt_starts_as_savefile(const u8 *bytes, size_t size);

/* The @input must start with a whole magic. */
void nt_savefile_init(struct nt_savefile *savefile, struct nt_input *input);
void nt_savefile_release(struct nt_savefile *savefile);

/* Neither blocks. A file that is cut off after its header ends there, with a warning. */
enum nt_step nt_savefile_read_header(struct nt_savefile *savefile);
enum nt_step nt_savefile_next(struct nt_savefile *savefile);

#endif /* NAVTTY_LIB_SOURCE_SAVEFILE_H */
