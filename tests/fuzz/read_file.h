/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reads bytes as a file, and writes each record in every way. */
#ifndef NAVTTY_FUZZ_READ_FILE_H
#define NAVTTY_FUZZ_READ_FILE_H

#include <navtty.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void check_line(const char *line, const size_t *size)
{
	if (!line || strlen(line) != *size || strchr(line, '\n') != line + *size - 1)
		abort();
}

/* Returns how many raw bytes the records had. */
static inline uint64_t read_file(const void *bytes, size_t size, const char *formats)
{
	int fd = memfd_create("input", 0);
	const struct navtty_record *record;
	struct navtty_source *source;
	uint64_t raw_size;
	char path[32];

	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	if (write(fd, bytes, size) != (ssize_t)size)
		abort();
	source = navtty_source_open(path, formats);
	if (!source)
		abort();
	while (navtty_source_read(source, &record, -1) > 0) {
		check_line(navtty_record_to_json(record, &size), &size);
		check_line(navtty_record_to_csv(record, &size), &size);
		if (navtty_record_get_header(record)->clock_state)
			check_line(navtty_record_to_log_line(record, "id", &size), &size);
	}
	raw_size = navtty_source_get_counter(source, NAVTTY_COUNTER_RX_BYTES);
	/* It tries every format in turn, so only some inputs get one. */
	if (raw_size % 16 == 1)
		navtty_source_diagnose(source);
	navtty_source_close(source);
	close(fd);
	return raw_size;
}

#endif /* NAVTTY_FUZZ_READ_FILE_H */
