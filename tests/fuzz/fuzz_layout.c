// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Input: a specification as the module gets it, a newline, then a stream to read by it. */
#include <sys/mman.h>
#include <unistd.h>

#include "exercise.h"

/* The same bytes as a layout file */
static void read_as_file(const u8 *data, size_t size)
{
	int fd = memfd_create("layout", MFD_CLOEXEC);
	char specification[64];

	require(fd >= 0 && write(fd, data, size) == (ssize_t)size);
	snprintf(specification, sizeof(specification), "user,layout=/proc/self/fd/%d", fd);
	navtty_encoder_free(navtty_encoder_new(specification));
	close(fd);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const u8 *stream = memchr(data, '\n', size);
	char *specification = stream ? strndup((const char *)data, stream - data) : NULL;

	/* It must not be sent to open files of its own choice. */
	if (specification && !strcasestr(specification, "layout="))
		parse_and_convert(specification, specification, stream + 1, data + size - stream - 1, 7);
	free(specification);
	read_as_file(data, size);
	return 0;
}
