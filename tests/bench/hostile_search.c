// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Usage: hostile_search SECONDS
 * Breeds short patterns whose repetition costs detection the most, and prints the worst in
 * hex with their nanoseconds per byte. They belong in speed.py's list.
 */
#include <err.h>
#include <navtty.h>
#include <stdlib.h>

#include "../lib/samples.h"
#include "cpu_time.h"

#define UNIT_SIZE_MAX	96
#define INPUT_SIZE	16384
#define SHOWN		24

struct pattern {
	double cost_ns;
	size_t size;
	u8 bytes[UNIT_SIZE_MAX];
};

/* One for each commonest byte, so that a single family cannot crowd out the others */
static struct pattern worst[256];
static struct navtty_parser *parser;
static u64 seed = 1;

static size_t below(size_t limit)
{
	return next_random(&seed) % limit;
}

static double measure(const struct pattern *pattern)
{
	static u8 input[INPUT_SIZE + UNIT_SIZE_MAX];
	double started_ns;

	for (size_t at = 0; at < INPUT_SIZE; at += pattern->size)
		memcpy(input + at, pattern->bytes, pattern->size);
	started_ns = cpu_ns();
	navtty_parser_push(parser, input, INPUT_SIZE);
	navtty_parser_pause(parser, NAVTTY_PAUSE_END);
	while (navtty_parser_next(parser))
		continue;
	return (cpu_ns() - started_ns) / INPUT_SIZE;
}

static void compete(struct pattern *pattern)
{
	u8 counts[256] = {}, commonest = pattern->bytes[0];

	for (size_t i = 0; i < pattern->size; i++)
		if (++counts[pattern->bytes[i]] > counts[commonest])
			commonest = pattern->bytes[i];
	pattern->cost_ns = measure(pattern);
	/* A slow moment of the machine must not make a winner. */
	for (int i = 0; i < 3 && pattern->cost_ns > worst[commonest].cost_ns; i++)
		pattern->cost_ns = min(pattern->cost_ns, measure(pattern));
	if (pattern->cost_ns > worst[commonest].cost_ns)
		worst[commonest] = *pattern;
}

static const struct pattern *pick(void)
{
	const struct pattern *first = &worst[below(256)], *second = &worst[below(256)];

	for (int i = 0; i < 3; i++, second = &worst[below(256)])
		first = second->cost_ns > first->cost_ns ? second : first;
	return first;
}

static void mutate(struct pattern *pattern)
{
	const struct pattern *other = below(2) ? pick() : pattern;
	u8 byte = below(2) ? other->bytes[below(other->size)] : below(256) * !!below(4);
	size_t at = below(pattern->size), added = min(other->size, UNIT_SIZE_MAX - pattern->size);

	switch (below(5)) {
	case 0:
		pattern->size = at + 1;
		break;
	case 1:
		if (pattern->size > 1)
			memmove(pattern->bytes + at, pattern->bytes + at + 1, --pattern->size - at);
		break;
	case 2:
		memmove(pattern->bytes + pattern->size, other->bytes, added);
		pattern->size += added;
		break;
	case 3:
		if (pattern->size < UNIT_SIZE_MAX)
			memmove(pattern->bytes + at + 1, pattern->bytes + at, pattern->size++ - at);
		fallthrough;
	default:
		pattern->bytes[at] = byte;
	}
}

/* Every byte alone, and the openings of every telegram */
static void sow(void)
{
	for (unsigned int byte = 0; byte < 256; byte++)
		compete(&(struct pattern){ .size = 1, .bytes = { byte } });
	for (const struct vector *vector = all_vectors(); vector->specification; vector++) {
		struct pattern pattern = {};
		size_t size = min_t(size_t, vector->telegram.size, UNIT_SIZE_MAX);

		memcpy(pattern.bytes, vector->telegram.data, size);
		for (pattern.size = 2; pattern.size < size; pattern.size += pattern.size / 2)
			compete(&pattern);
	}
}

static int by_falling_cost(const void *first, const void *second)
{
	const struct pattern *a = first, *b = second;

	return (a->cost_ns < b->cost_ns) - (a->cost_ns > b->cost_ns);
}

int main(int argc, char **argv)
{
	double limit_ns = argc == 2 ? strtod(argv[1], NULL) * 1e9 : 0;

	parser = navtty_parser_new(NULL);
	if (limit_ns <= 0 || !parser)
		errx(2, "usage: hostile_search SECONDS");
	sow();
	while (cpu_ns() < limit_ns) {
		struct pattern pattern = *pick();

		do
			mutate(&pattern);
		while (below(2));
		compete(&pattern);
	}
	qsort(worst, ARRAY_SIZE(worst), sizeof(*worst), by_falling_cost);
	for (const struct pattern *pattern = worst; pattern < worst + SHOWN; pattern++) {
		printf("%7.1f ", pattern->cost_ns);
		for (size_t i = 0; i < pattern->size; i++)
			printf("%02x", pattern->bytes[i]);
		putchar('\n');
	}
	navtty_parser_free(parser);
	return 0;
}
