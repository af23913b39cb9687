// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Print heading, roll and pitch, with nothing of navtty but its uAPI header.
 *
 *	make attitude CPPFLAGS=-I../../include/uapi
 *	./attitude /dev/navtty0
 */
#include <fcntl.h>
#include <linux/navtty.h>
#include <stdio.h>
#include <unistd.h>

static const char *name_of(__u32 quantity)
{
	switch (quantity) {
	case NAVTTY_Q_HEADING_DEG:
		return "heading";
	case NAVTTY_Q_ROLL_DEG:
		return "roll";
	case NAVTTY_Q_PITCH_DEG:
		return "pitch";
	default:
		return NULL;
	}
}

static void print_attitude(const struct navtty_record_header *record)
{
	const struct navtty_value *values = navtty_values(record);
	int printed = 0;

	for (int i = 0; i < record->value_count; i++)
		if (name_of(values[i].quantity))
			printed += printf("%s %.3f  ", name_of(values[i].quantity),
					  (double)values[i].value / NAVTTY_UNIT);
	if (printed)
		printf("at %lld.%09lld\n", record->utc_ns / NAVTTY_UNIT,
		       record->utc_ns % NAVTTY_UNIT);
}

int main(int argc, char **argv)
{
	static _Alignas(8) char records[NAVTTY_RECORD_MAX];
	const char *path = argc > 1 ? argv[1] : "/dev/navtty0";
	int fd = open(path, O_RDONLY);
	ssize_t size = -1;

	/* A read gives whole records, and 0 once the port is detached. */
	while (fd >= 0 && (size = read(fd, records, sizeof(records))) > 0) {
		const struct navtty_record_header *record;

		for (ssize_t at = 0; at < size; at += record->size) {
			record = (const void *)(records + at);
			print_attitude(record);
		}
		fflush(stdout);
	}
	if (size < 0)
		perror(path);
	return size < 0;
}
