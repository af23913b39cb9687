// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Input: a format's number, its options, a target's number, a piece size, then a stream. */
#include "exercise.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct nt_buffer source = {}, target = {};
	const char *formats;

	if (size < 4)
		return 0;
	choose_format(&source, data[0], data[1]);
	choose_format(&target, data[2], data[1]);
	formats = (const char *)source.data;
	require(parse_and_convert(formats, (const char *)target.data, data + 4, size - 4, size) ==
		parse_and_convert(formats, NULL, data + 4, size - 4, 1 + data[3]));
	nt_buffer_release(&source);
	nt_buffer_release(&target);
	return 0;
}
