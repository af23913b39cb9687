// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The module and the library make the same records of every format's vectors. */
#include <navtty.h>

#include "../lib/samples.h"
#include "lib/harness.h"

PORT_FIXTURE(pty, attach_pty)

/* From the health on, the JSON has nothing of the arrival. */
static bool same_frame(const struct navtty_record *a, const struct navtty_record *b)
{
	const char *json_a = strstr(navtty_record_to_json(a, NULL), "\"health\"");
	const char *json_b = strstr(navtty_record_to_json(b, NULL), "\"health\"");

	for (int quantity = 1; navtty_quantity_name(quantity); quantity++) {
		int64_t value_a = 0, value_b = 0;

		if (navtty_record_get_fixed(a, quantity, &value_a) !=
		    navtty_record_get_fixed(b, quantity, &value_b) || value_a != value_b)
			return false;
	}
	return json_a && json_b && !strcmp(json_a, json_b) &&
	       navtty_record_get_header(a)->format == navtty_record_get_header(b)->format &&
	       navtty_record_get_header(a)->roll_kind == navtty_record_get_header(b)->roll_kind;
}

static bool agree(const struct port *port, const struct vector *vector)
{
	struct navtty_parser *parser = navtty_parser_new(vector->specification);
	const struct navtty_record *expected, *got;
	struct navtty_source *source;
	char device[32];
	bool same = true;

	snprintf(device, sizeof(device), "/dev/navtty%u", port->number);
	source = navtty_source_open(device, vector->specification);
	must(source && parser);
	write_all(port->wire, vector->telegram.data, vector->telegram.size);
	navtty_parser_push(parser, vector->telegram.data, vector->telegram.size);
	navtty_parser_pause(parser, NAVTTY_PAUSE_END);
	while (same && (expected = navtty_parser_next(parser))) {
		do
			must(navtty_source_read(source, &got, PATIENCE_MS) == 1);
		while (!navtty_record_get_header(got)->raw_size);
		same = same_frame(expected, got);
	}
	navtty_source_close(source);
	navtty_parser_free(parser);
	return same;
}

TEST_F(pty, every_vector_gives_the_same_records)
{
	const struct vector *vector = all_vectors();

	ASSERT_TRUE(vector->specification);
	for (; vector->specification; vector++) {
		ASSERT_TRUE(agree(&self->port, vector))
			TH_LOG("%s", vector->specification);
	}
}

TEST_HARNESS_MAIN
