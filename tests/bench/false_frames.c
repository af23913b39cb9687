// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Usage: false_frames MEGABYTES. Counts the frames that detection finds in seeded random bytes. */
#include <navtty.h>
#include <stdlib.h>

#include "../lib/samples.h"

static unsigned long report_frames(struct navtty_parser *parser, unsigned long *healthy)
{
	const struct navtty_record *record;
	unsigned long frames = 0;

	while ((record = navtty_parser_next(parser))) {
		const struct navtty_record_header *header = navtty_record_get_header(record);

		if (header->type != NAVTTY_RECORD_FRAME)
			continue;
		printf("# %s of %u bytes, health %s\n", navtty_record_get_type(record),
		       header->raw_size, navtty_health_name(header->health));
		*healthy += header->health == NAVTTY_HEALTH_OK;
		frames++;
	}
	return frames;
}

int main(int argc, char **argv)
{
	unsigned long megabytes = argc > 1 ? strtoul(argv[1], NULL, 10) : 0, frames = 0, healthy = 0;
	struct navtty_parser *parser = navtty_parser_new(NULL);
	struct nt_buffer noise = {};
	u64 seed = 1;

	for (unsigned long i = 0; parser && i < megabytes; i++) {
		nt_buffer_clear(&noise);
		add_random_bytes(&noise, &seed, 1000000);
		for (size_t at = 0; at < noise.size;) {
			at += navtty_parser_push(parser, noise.data + at, noise.size - at);
			frames += report_frames(parser, &healthy);
		}
	}
	printf("%lu MB of random bytes: %lu false frames, %lu of them healthy\n", megabytes, frames,
	       healthy);
	nt_buffer_release(&noise);
	navtty_parser_free(parser);
	return parser && megabytes ? EXIT_SUCCESS : EXIT_FAILURE;
}
