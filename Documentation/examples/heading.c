// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Print each heading of a port, a socket or a file, with its health and UTC.
 *
 *	cc heading.c -o heading $(pkg-config --cflags --libs navtty)
 *	./heading /dev/navtty0
 */
#include <navtty.h>
#include <stdio.h>

static void print_heading(const struct navtty_record *record)
{
	const struct navtty_record_header *header = navtty_record_get_header(record);
	double heading_deg;

	if (!navtty_record_get(record, NAVTTY_Q_HEADING_DEG, &heading_deg))
		return;
	printf("%s %.2f %s", navtty_record_get_type(record), heading_deg,
	       navtty_health_name(header->health));
	if (header->clock_state != NAVTTY_CLOCK_NONE)
		printf(" %.6f", (double)header->utc_ns / 1e9);
	putchar('\n');
	fflush(stdout);
}

int main(int argc, char **argv)
{
	struct navtty_source *source = navtty_source_open(argc > 1 ? argv[1] : "-", NULL);
	const struct navtty_record *record;
	int result = -1;

	while (source && (result = navtty_source_read(source, &record, -1)) > 0)
		print_heading(record);
	if (result < 0)
		fprintf(stderr, "heading: %s\n", navtty_last_error());
	navtty_source_close(source);
	return result < 0;
}
