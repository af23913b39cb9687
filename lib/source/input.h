/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Buffered reading of a file or pipe, with UTF-16 turned into UTF-8 on request. */
#ifndef NAVTTY_LIB_SOURCE_INPUT_H
#define NAVTTY_LIB_SOURCE_INPUT_H

#include "source.h"

#define NT_INPUT_SIZE	(128 * 1024)

enum nt_encoding {
	NT_ENCODING_UNDECIDED,
	NT_ENCODING_BYTES,
	NT_ENCODING_UTF16LE,
	NT_ENCODING_UTF16BE,
};

struct nt_input {
	struct navtty_source *source;
	const u8 *at;		/* the unread bytes */
	const u8 *end;
	bool ended;
	enum nt_encoding encoding;
	size_t wide_size;
	u8 wide[NT_INPUT_SIZE / 2];
	u8 data[NT_INPUT_SIZE];
};

void nt_input_init(struct nt_input *input, struct navtty_source *source);

/*
 * Add to the unread bytes, of which there must be less than 4 KiB. At the end of
 * the input it sets @ended, and returns NT_GOT too.
 */
enum nt_step nt_input_fill(struct nt_input *input);

/* Judge the unread bytes, which are the first. NT_ENCODING_UNDECIDED asks for more. */
enum nt_encoding nt_input_guess_encoding(const struct nt_input *input);
void nt_input_set_encoding(struct nt_input *input, enum nt_encoding encoding);

static inline size_t nt_input_size(const struct nt_input *input)
{
	return input->end - input->at;
}

#endif /* NAVTTY_LIB_SOURCE_INPUT_H */
