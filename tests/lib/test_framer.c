// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the framer makes of pauses, false starts, line errors and weak formats. */
#include "record.h"
#include "samples.h"
#include "unit.h"

#define HDT	"$HEHDT,123.45,T*1E"
#define EM3000	"\x90\x90\x64\x01\xc8\x01\x2c\x01\x28\x23"
#define DOLOG	"\x02\x01\x40\x00\x01\x00\xff\x00\x00\x00\x00\x00\x00\x00\xbd\x03"
#define TSS1	":000000  0100H 0200  0300\r\n"

/* A PD0 header that promises 16,000 bytes in one block */
#define FALSE_PD0	"\x7f\x7f\x80\x3e\x00\x01\x08\x00\x00\x00"

static struct navtty_parser *parser;

static void start(const char *formats)
{
	navtty_parser_free(parser);
	parser = navtty_parser_new(formats);
	assert_non_null(parser);
}

/* The records that are ready, as "type:size", with a reason in place of "rejected" */
static const char *ready(void)
{
	static char text[512];
	const struct navtty_record *record;
	size_t length = 0;

	text[0] = '\0';
	while ((record = navtty_parser_next(parser)) && length < sizeof(text))
		length += snprintf(text + length, sizeof(text) - length, "%s%s:%u", length ? " " : "",
				   record->format ? record->format->name :
				   navtty_reject_reason_name(record->header.reject_reason),
				   record->header.raw_size);
	return text;
}

static const char *push(const char *bytes, size_t size)
{
	assert_int_equal(navtty_parser_push(parser, bytes, size), size);
	return ready();
}

static const char *pause_for(enum navtty_pause pause)
{
	navtty_parser_pause(parser, pause);
	return ready();
}

#define assert_gives(literal, records)	assert_string_equal(push(literal, sizeof(literal) - 1), records)
#define assert_pause_gives(kind, records) assert_string_equal(pause_for(NAVTTY_PAUSE_##kind), records)

static void test_line_ends(void **state)
{
	start(NULL);
	assert_gives(HDT "\r\n" HDT "\n" HDT "\r" HDT HDT "\r", "hdt:20 hdt:19 hdt:19 hdt:18");
	assert_pause_gives(GAP, "hdt:19");
	assert_gives(HDT, "");
	assert_pause_gives(END, "hdt:18");
}

static void test_cut_sentence_without_checksum_is_no_frame(void **state)
{
	start(NULL);
	assert_gives("$HEHDT,123.45,T\r\n$HEHDT,12$HEHDT,12", "hdt:17");
	assert_pause_gives(END, "truncated:9 truncated:9");
}

static void test_last_line_needs_no_line_end_if_it_is_whole(void **state)
{
	start(NULL);
	assert_gives(TSS1 ":000000  0100H 0200  0300", "tss1:27");
	assert_pause_gives(END, "tss1:25");
	assert_gives(TSS1 ":000000  0100H 0200  030", "tss1:27");
	assert_pause_gives(END, "truncated:24");
}

static void test_spoiled_sentences_are_records_of_their_own(void **state)
{
	start(NULL);
	assert_gives("12 $HEHDT,123.46,T*1E\r\n$HEHDT,1x3.45,T\r\n" HDT "\r\n",
		     "noise:3 checksum:20 syntax:17 hdt:20");
}

static void test_named_format_rejects_others(void **state)
{
	start("gga");
	assert_gives(HDT "\r\n", "not_selected:20");
}

static void test_gap_does_not_cut_a_frame(void **state)
{
	start(NULL);
	assert_gives("$HEHDT,12", "");
	assert_pause_gives(GAP, "");
	assert_gives("3.45,T*1E\r\n", "hdt:20");
}

static void test_idle_releases_frames_behind_a_false_start(void **state)
{
	start(NULL);
	assert_gives(FALSE_PD0 HDT "\r\n" HDT "\r\n", "");
	assert_pause_gives(IDLE, "noise:10 hdt:20 hdt:20");
}

static void test_line_error_spoils_one_frame(void **state)
{
	start(NULL);
	assert_gives(HDT "\r\n$HEHDT,12", "hdt:20");
	nt_framer_push_damaged(nt_parser_framer(parser), '3');
	assert_string_equal(ready(), "truncated:9 line_error:1");
	assert_gives(".45,T*1E\r\n" HDT "\r\n", "noise:10 hdt:20");
}

static void test_weak_format_locks_and_delivers_its_run(void **state)
{
	start(NULL);
	assert_gives(EM3000 EM3000, "");
	assert_gives(EM3000, "em3000:10 em3000:10 em3000:10");
	assert_gives(EM3000, "em3000:10");
	assert_gives(TSS1, "tss1:27");
}

static void test_two_weak_frames_are_noise(void **state)
{
	start(NULL);
	assert_gives(EM3000 EM3000 "\xff\xff" HDT "\r\n", "noise:22 hdt:20");
}

static void test_short_checksum_is_believed_away_from_noise(void **state)
{
	start(NULL);
	assert_gives(DOLOG HDT "\r\n", "dolog:16 hdt:20");
	start(NULL);
	assert_gives(DOLOG, "");
	assert_pause_gives(END, "dolog:16");
	start(NULL);
	assert_gives("\xff" DOLOG, "");
	assert_pause_gives(END, "noise:17");
}

static void test_named_weak_format_needs_no_lock(void **state)
{
	start("em3000");
	assert_gives(EM3000, "em3000:10");
}

static void test_slow_weak_format_locks_across_idle_gaps(void **state)
{
	start(NULL);
	for (int i = 1; i < NT_LOCK_FRAMES; i++) {
		assert_gives(EM3000, "");
		assert_pause_gives(IDLE, "");
	}
	assert_gives(EM3000, "em3000:10 em3000:10 em3000:10");
}

static void test_weak_format_locks_between_sentences(void **state)
{
	start(NULL);
	assert_gives(EM3000 HDT "\r\n" EM3000 HDT "\r\n" EM3000,
		     "em3000:10 hdt:20 em3000:10 hdt:20 em3000:10");
}

static void test_longest_line(void **state)
{
	char line[NT_LINE_MAX + 8] = "$PXYZ,";

	memset(line + 6, '1', sizeof(line) - 6);
	start(NULL);
	assert_string_equal(push(line, NT_LINE_MAX - 2), "");
	assert_gives("\r\n", "nmea:1024");
	assert_string_equal(push(line, sizeof(line)), "truncated:1024");
}

static void test_random_bytes_hold_no_frame(void **state)
{
	struct nt_buffer noise = {};
	const struct navtty_record *record;
	u64 seed = 2;

	start(NULL);
	add_random_bytes(&noise, &seed, 4 << 20);
	for (size_t at = 0; at < noise.size;) {
		at += navtty_parser_push(parser, noise.data + at, noise.size - at);
		while ((record = navtty_parser_next(parser)))
			assert_string_equal(navtty_record_get_type(record), "rejected");
	}
	nt_buffer_release(&noise);
}

/* Long sums come from running totals, which must agree with plain adding at any alignment. */
static void test_cached_sums(void **state)
{
	static struct nt_sum_cache cache;
	struct nt_buffer window = {};
	u64 seed = 3;

	add_random_bytes(&window, &seed, NT_WINDOW_SIZE);
	memset(window.data, 0xff, 4096);
	cache.window = window.data;
	for (int round = 0; round < 500; round++) {
		const struct nt_sum words = { NT_SUM_WORDS_ZERO, .width = 2, .at = -2 };
		u32 size = 2 + 2 * (next_random(&seed) % (NAVTTY_FRAME_MAX / 2));
		const u8 *bytes = window.data + next_random(&seed) % (NT_WINDOW_SIZE - size + 1);
		u32 byte_sum = 0, word_sum = 0;

		for (u32 i = 0; i < size; i++) {
			byte_sum += bytes[i];
			word_sum += i < size - 2 ? bytes[i] << (i % 2 * 8) : 0;
		}
		assert_int_equal(nt_byte_sum(bytes, size, &cache), byte_sum);
		assert_int_equal(nt_sum_compute(&words, bytes, size, &cache), -word_sum & 0xffff);
	}
	nt_buffer_release(&window);
}

/* The check values that catalogues of CRCs give for "123456789" */
static void test_crc_check_values(void **state)
{
	static const u16 expected[] = {
		[NT_CRC_X25] = 0x906e, [NT_CRC_MCRF4XX] = 0x6f91, [NT_CRC_KERMIT] = 0x2189,
		[NT_CRC_CCITT_FALSE] = 0x29b1, [NT_CRC_XMODEM] = 0x31c3,
	};

	for (unsigned int kind = NT_CRC_X25; kind < ARRAY_SIZE(expected); kind++) {
		const struct nt_sum sum = { kind, .width = 2, .at = -2 };

		assert_int_equal(nt_sum_compute(&sum, (const u8 *)"123456789..", 11, NULL),
				 expected[kind]);
	}
}

static u16 crc_bit_by_bit(const u8 *bytes, size_t size, bool reflected)
{
	u16 crc = 0xffff;

	for (size_t i = 0; i < 8 * size; i++) {
		if (reflected)
			crc = crc >> 1 ^ ((crc ^ bytes[i / 8] >> i % 8) & 1 ? 0x8408 : 0);
		else
			crc = crc << 1 ^ ((crc >> 15 ^ bytes[i / 8] >> (7 - i % 8)) & 1 ? 0x1021 : 0);
	}
	return crc;
}

static void test_crc_of_every_length(void **state)
{
	const struct nt_sum reflected = { NT_CRC_MCRF4XX, .width = 2, .at = -2 };
	const struct nt_sum straight = { NT_CRC_CCITT_FALSE, .width = 2, .at = -2 };
	struct nt_buffer bytes = {};
	u64 seed = 1;

	add_random_bytes(&bytes, &seed, 42);
	for (size_t size = 0; size <= 40; size++) {
		assert_int_equal(nt_sum_compute(&reflected, bytes.data, size + 2, NULL),
				 crc_bit_by_bit(bytes.data, size, true));
		assert_int_equal(nt_sum_compute(&straight, bytes.data, size + 2, NULL),
				 crc_bit_by_bit(bytes.data, size, false));
	}
	nt_buffer_release(&bytes);
}

/* The index has room for every format, and for as many named ones again as are allowed. */
static void test_index_has_room(void **state)
{
	const struct nt_index *index;

	start(NULL);
	index = &nt_parser_framer(parser)->recognizer.index;
	assert_true(index->entry_count + NT_SELECTION_MAX <= NT_INDEX_ENTRIES);
	assert_true(index->shape_count + NT_SELECTION_MAX <= NT_INDEX_SHAPES);
}

static int free_parser(void **state)
{
	navtty_parser_free(parser);
	return 0;
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_line_ends),
		cmocka_unit_test(test_cut_sentence_without_checksum_is_no_frame),
		cmocka_unit_test(test_last_line_needs_no_line_end_if_it_is_whole),
		cmocka_unit_test(test_spoiled_sentences_are_records_of_their_own),
		cmocka_unit_test(test_named_format_rejects_others),
		cmocka_unit_test(test_gap_does_not_cut_a_frame),
		cmocka_unit_test(test_idle_releases_frames_behind_a_false_start),
		cmocka_unit_test(test_line_error_spoils_one_frame),
		cmocka_unit_test(test_weak_format_locks_and_delivers_its_run),
		cmocka_unit_test(test_two_weak_frames_are_noise),
		cmocka_unit_test(test_short_checksum_is_believed_away_from_noise),
		cmocka_unit_test(test_named_weak_format_needs_no_lock),
		cmocka_unit_test(test_slow_weak_format_locks_across_idle_gaps),
		cmocka_unit_test(test_weak_format_locks_between_sentences),
		cmocka_unit_test(test_longest_line),
		cmocka_unit_test(test_random_bytes_hold_no_frame),
		cmocka_unit_test(test_cached_sums),
		cmocka_unit_test(test_crc_check_values),
		cmocka_unit_test(test_crc_of_every_length),
		cmocka_unit_test(test_index_has_room),
	};

	return cmocka_run_group_tests(tests, NULL, free_parser);
}
