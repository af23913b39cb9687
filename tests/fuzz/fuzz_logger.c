// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Any file: above all loggers' prefixes, TAG blocks and UTF-16. */
#include "read_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	uint64_t raw_size = read_file(data, size, NULL);

	/* Input that starts with such a control code is binary, and must come out whole. */
	if (size >= 2 && data[0] == 1 && data[1] && raw_size != size)
		abort();
	return 0;
}
