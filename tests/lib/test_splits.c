// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* However a stream is split, the records are the same, and their raw bytes join to it. */
#include "record.h"
#include "samples.h"
#include "unit.h"

/* Pauses stand at fixed places in the stream, so that every split has the same ones. */
struct stream {
	struct nt_buffer bytes;
	size_t pause_every;
};

static void drain(struct navtty_parser *parser, struct nt_buffer *joined, struct nt_buffer *seen)
{
	const struct navtty_record *record;

	while ((record = navtty_parser_next(parser))) {
		assert_int_equal(record->header.stream_offset, joined->size);
		assert_true(record->header.raw_size > 0);
		nt_buffer_add(joined, record->raw, record->header.raw_size);
		nt_buffer_add(seen, &record->header, sizeof(record->header));
		for (u64 left = record->present; left;)
			nt_buffer_add(seen, &record->value[nt_take_quantity(&left)], sizeof(s64));
	}
}

static void parse(const struct stream *stream, const char *formats, size_t largest_piece, u64 seed,
		  struct nt_buffer *seen)
{
	struct navtty_parser *parser = navtty_parser_new(formats);
	size_t size = stream->bytes.size, every = stream->pause_every ?: size + 1;
	struct nt_buffer joined = {};

	assert_non_null(parser);
	for (size_t at = 0; at < size;) {
		size_t piece = min(size - at, every - at % every);

		piece = min_t(size_t, piece, 1 + next_random(&seed) % largest_piece);
		at += navtty_parser_push(parser, stream->bytes.data + at, piece);
		drain(parser, &joined, seen);
		if (at % every == 0)
			navtty_parser_pause(parser, 1 + at / every % NAVTTY_PAUSE_END);
		drain(parser, &joined, seen);
	}
	navtty_parser_pause(parser, NAVTTY_PAUSE_END);
	drain(parser, &joined, seen);
	assert_int_equal(joined.size, size);
	assert_memory_equal(joined.data, stream->bytes.data, size);
	nt_buffer_release(&joined);
	navtty_parser_free(parser);
}

static void check_splits(const struct stream *stream, const char *formats, const char *name)
{
	static const size_t largest_pieces[] = { 1, 7, 3000 };
	struct nt_buffer whole = {}, split = {};

	parse(stream, formats, SIZE_MAX, 1, &whole);
	for (size_t i = 0; i < ARRAY_SIZE(largest_pieces); i++) {
		nt_buffer_clear(&split);
		parse(stream, formats, largest_pieces[i], i, &split);
		if (split.size != whole.size ||
		    (split.data && whole.data && memcmp(split.data, whole.data, whole.size) != 0))
			fail_msg("%s differs in pieces of up to %zu", name, largest_pieces[i]);
	}
	nt_buffer_release(&whole);
	nt_buffer_release(&split);
}

/* A run of the telegram, in which some are cut short, damaged or followed by noise */
static void add_battered(struct nt_buffer *bytes, const struct vector *vector, u64 *seed)
{
	const struct nt_buffer *telegram = &vector->telegram;

	for (u64 count = 1 + next_random(seed) % 5; count; count--) {
		size_t place = next_random(seed) % telegram->size;
		unsigned int fate = next_random(seed) % 12;

		nt_buffer_add(bytes, telegram->data, fate == 0 ? place + 1 : telegram->size);
		if (fate == 1)
			bytes->data[bytes->size - 1 - place] = next_random(seed);
		if (fate == 2)
			add_random_bytes(bytes, seed, place);
	}
}

static void test_mixed_formats(void **state)
{
	for (u64 round = 0; round < 4; round++) {
		struct stream stream = { .pause_every = round % 2 ? 997 : 0 };
		u64 seed = round;

		for (const struct vector *vector = all_vectors(); vector->specification; vector++)
			add_battered(&stream.bytes, vector, &seed);
		assert_true(stream.bytes.size > 10000);
		check_splits(&stream, NULL, "the mixed stream");
		nt_buffer_release(&stream.bytes);
	}
}

static void test_named_formats(void **state)
{
	u64 seed = 7;

	for (const struct vector *vector = all_vectors(); vector->specification; vector++) {
		struct stream stream = { .pause_every = 61 };

		add_battered(&stream.bytes, vector, &seed);
		add_battered(&stream.bytes, vector, &seed);
		check_splits(&stream, vector->specification, vector->specification);
		nt_buffer_release(&stream.bytes);
	}
}

static void test_recordings(void **state)
{
	glob_t paths;

	if (!find_recordings(&paths))
		skip();
	for (size_t i = 0; i < paths.gl_pathc; i++) {
		struct stream stream = {};

		add_file(&stream.bytes, paths.gl_pathv[i]);
		/* Past the framer's window once is enough. */
		stream.bytes.size = min_t(size_t, stream.bytes.size, NT_WINDOW_SIZE + 4096);
		check_splits(&stream, NULL, paths.gl_pathv[i]);
		nt_buffer_release(&stream.bytes);
	}
	globfree(&paths);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_mixed_formats),
		cmocka_unit_test(test_named_formats),
		cmocka_unit_test(test_recordings),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
