// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The core as the kernel's compiler flags, types and sanitizers see it. */
#include <kunit/test.h>
#include <linux/prandom.h>

#include "core/framer.h"

#define HDT		"$HEHDT,123.45,T*1E\r\n"
#define GGA		"$GPGGA,070809,4807.038,S,01131.000,W,1,08,0.9,545.4,M,46.9,M,,\r\n"
#define STREAM_SIZE	20000

struct fixture {
	struct nt_framer framer;
	struct nt_selection selection;
	u8 stream[STREAM_SIZE];

	/* What the framer has delivered */
	u32 delivered_size;
	u32 frames;
	u64 digest;
	struct nt_frame last;
};

static void restart(struct kunit *test, const char *formats)
{
	struct fixture *fixture = test->priv;
	struct nt_spec_error error;

	KUNIT_ASSERT_EQ(test, nt_selection_parse(&fixture->selection, formats, &error), 0);
	nt_framer_init(&fixture->framer, &fixture->selection);
	fixture->delivered_size = 0;
	fixture->frames = 0;
	fixture->digest = 0;
}

static int framer_test_init(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct fixture), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, test->priv);
	restart(test, "auto");
	return 0;
}

static void drain(struct kunit *test)
{
	struct fixture *fixture = test->priv;
	const struct nt_frame *frame;

	while ((frame = nt_framer_next(&fixture->framer))) {
		KUNIT_ASSERT_EQ(test, frame->stream_offset, fixture->delivered_size);
		KUNIT_ASSERT_LE(test, fixture->delivered_size + frame->raw_size, STREAM_SIZE);
		KUNIT_ASSERT_MEMEQ(test, frame->raw, fixture->stream + fixture->delivered_size,
				   frame->raw_size);
		fixture->delivered_size += frame->raw_size;
		if (!frame->format)
			continue;
		fixture->frames++;
		fixture->digest = (fixture->digest * 31 + fixture->delivered_size) * 31 +
				  frame->format->id;
		fixture->last = *frame;
	}
}

/* Feed the first @size bytes of the stream, in random pieces of up to @piece_max. */
static void feed(struct kunit *test, size_t size, u32 piece_max)
{
	struct fixture *fixture = test->priv;
	struct rnd_state random;

	prandom_seed_state(&random, piece_max);
	for (size_t at = 0; at < size; cond_resched()) {
		size_t piece = min_t(size_t, size - at, 1 + prandom_u32_state(&random) % piece_max);

		at += nt_framer_push(&fixture->framer, fixture->stream + at, piece);
		drain(test);
	}
	nt_framer_event(&fixture->framer, NT_EVENT_END);
	drain(test);
	KUNIT_ASSERT_EQ(test, fixture->delivered_size, size);
}

static const s64 *decode_one(struct kunit *test, const void *bytes, size_t size, int format)
{
	struct fixture *fixture = test->priv;

	memcpy(fixture->stream, bytes, size);
	feed(test, size, 1);
	KUNIT_ASSERT_EQ(test, fixture->frames, 1);
	KUNIT_EXPECT_EQ(test, fixture->last.format->id, format);
	return fixture->last.sample.value;
}

static void a_sentence_decodes(struct kunit *test)
{
	const s64 *value = decode_one(test, GGA, strlen(GGA), NAVTTY_FORMAT_GGA);

	/* 7.038 minutes are 0.1173 degrees. */
	KUNIT_EXPECT_EQ(test, value[NAVTTY_Q_LAT_DEG], -48117300000LL);
	KUNIT_EXPECT_EQ(test, value[NAVTTY_Q_ALTITUDE_M], 545400000000LL);
	KUNIT_EXPECT_EQ(test, value[NAVTTY_Q_TIME_OF_DAY_S], 25689 * NAVTTY_UNIT);
}

/* Hundredths, least significant byte first: roll 2.5, pitch -1.25, heave 0.3, heading 300 */
static void a_binary_frame_decodes(struct kunit *test)
{
	static const u8 em3000[] = { 0x90, 0x90, 0xfa, 0x00, 0x83, 0xff, 0x1e, 0x00, 0x30, 0x75 };
	const s64 *value;

	restart(test, "em3000");
	value = decode_one(test, em3000, sizeof(em3000), NAVTTY_FORMAT_EM3000);
	KUNIT_EXPECT_EQ(test, value[NAVTTY_Q_ROLL_DEG], 2500000000LL);
	KUNIT_EXPECT_EQ(test, value[NAVTTY_Q_PITCH_DEG], -1250000000LL);
	KUNIT_EXPECT_EQ(test, value[NAVTTY_Q_HEADING_DEG], 300 * NAVTTY_UNIT);
}

/* Sentences between random bytes. Returns how many. */
static u32 make_noisy_stream(u8 *stream)
{
	struct rnd_state random;
	u32 sentences = 0;

	prandom_seed_state(&random, 1);
	prandom_bytes_state(&random, stream, STREAM_SIZE);
	for (size_t at = 0; at + sizeof(HDT) < STREAM_SIZE; sentences++) {
		memcpy(stream + at, HDT, strlen(HDT));
		at += strlen(HDT) + prandom_u32_state(&random) % 200;
	}
	return sentences;
}

static void any_split_gives_the_same_frames(struct kunit *test)
{
	static const u32 piece_sizes[] = { 1, 8, 300 };
	struct fixture *fixture = test->priv;
	u32 sentences = make_noisy_stream(fixture->stream);
	u64 digest;

	feed(test, STREAM_SIZE, U32_MAX);
	KUNIT_EXPECT_EQ(test, fixture->frames, sentences);
	digest = fixture->digest;
	for (size_t i = 0; i < ARRAY_SIZE(piece_sizes); i++) {
		restart(test, "auto");
		feed(test, STREAM_SIZE, piece_sizes[i]);
		KUNIT_EXPECT_EQ(test, fixture->digest, digest);
	}
}

/* Noise that is strewn with the format's own sync gets past its first check. */
static void every_format_gives_noise_back_whole(struct kunit *test)
{
	enum { SIZE = 2000, SYNC_DISTANCE = 97 };
	struct fixture *fixture = test->priv;
	struct nt_format_cursor cursor = {};
	const struct nt_format *format;
	struct nt_spec_error error;
	unsigned int tried = 0;

	while ((format = nt_format_next(&cursor))) {
		/* Some need an option that has no default. */
		if (nt_selection_parse(&fixture->selection, format->name, &error))
			continue;
		restart(test, format->name);
		make_noisy_stream(fixture->stream);
		for (size_t at = 0; format->sync.size && at < SIZE; at += SYNC_DISTANCE)
			memcpy(fixture->stream + at, format->sync.bytes, format->sync.size);
		feed(test, SIZE, 64);
		tried++;
	}
	KUNIT_EXPECT_GT(test, tried, 10);
}

static struct kunit_case framer_cases[] = {
	KUNIT_CASE(a_sentence_decodes),
	KUNIT_CASE(a_binary_frame_decodes),
	KUNIT_CASE(any_split_gives_the_same_frames),
	KUNIT_CASE(every_format_gives_noise_back_whole),
	{}
};

static struct kunit_suite framer_suite = {
	.name = "navtty_framer",
	.init = framer_test_init,
	.test_cases = framer_cases,
};
kunit_test_suite(framer_suite);
