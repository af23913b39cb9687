// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Usage: speed FILE FORMATS [FILE FORMATS]...
 * For each pair, print the least CPU nanoseconds per byte that framing and
 * decoding took, and the frames found. The pairs take turns, so that a busy
 * moment does not fall on one of them alone.
 */
#include <err.h>
#include <navtty.h>
#include <stdlib.h>

#include "../lib/samples.h"
#include "cpu_time.h"

#define ROUNDS		40
#define PAIRS_MAX	64

static double measure(const struct nt_buffer *input, const char *formats, size_t *frames)
{
	struct navtty_parser *parser = navtty_parser_new(formats);
	const struct navtty_record *record;
	double started_ns = cpu_ns(), spent_ns;

	if (!parser)
		errx(EXIT_FAILURE, "%s", navtty_last_error());
	*frames = 0;
	for (size_t at = 0, pushed = 1; pushed; at += pushed) {
		pushed = navtty_parser_push(parser, input->data + at, input->size - at);
		if (!pushed)
			navtty_parser_pause(parser, NAVTTY_PAUSE_END);
		while ((record = navtty_parser_next(parser)))
			*frames += navtty_record_get_header(record)->type == NAVTTY_RECORD_FRAME;
	}
	spent_ns = cpu_ns() - started_ns;
	navtty_parser_free(parser);
	return spent_ns / (double)input->size;
}

int main(int argc, char **argv)
{
	static struct nt_buffer inputs[PAIRS_MAX];
	static size_t frames[PAIRS_MAX];
	static double best[PAIRS_MAX];
	int pairs = min(argc / 2, PAIRS_MAX);

	if (argc % 2 == 0 || !pairs)
		errx(2, "usage: speed FILE FORMATS [FILE FORMATS]...");
	for (int i = 0; i < pairs; i++)
		add_file(&inputs[i], argv[1 + 2 * i]);
	for (int round = 0; round < ROUNDS; round++) {
		for (int i = 0; i < pairs; i++) {
			double cost = measure(&inputs[i], argv[2 + 2 * i], &frames[i]);

			best[i] = round ? min(best[i], cost) : cost;
		}
	}
	for (int i = 0; i < pairs; i++)
		printf("%.4f %zu\n", best[i], frames[i]);
	return 0;
}
