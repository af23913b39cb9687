// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Dating back. At 10,000 baud a bit is 100 us, so that the expected times can be read. */
#include "clock_rig.h"
#include "core/stamps.h"

#define START_NS	SECONDS(100)

static struct navtty_line fifo_line(u32 trigger)
{
	return (struct navtty_line){ 10000, 8, 'N', 1, NAVTTY_BATCHING_FIFO, trigger };
}

static struct nt_stamps *new_stamps(struct kunit *test, struct navtty_line line)
{
	struct nt_stamps *stamps = kunit_kzalloc(test, sizeof(*stamps), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, stamps);
	nt_stamps_init(stamps);
	nt_stamps_set_line(stamps, &line, 0);
	return stamps;
}

static void interrupt(struct nt_stamps *stamps, u64 end_offset, s64 after_ns)
{
	nt_stamps_add(stamps, end_offset, START_NS + after_ns, NAVTTY_STAMP_INTERRUPT);
}

static struct navtty_record_header stamp(struct nt_stamps *stamps, u64 offset, u16 size)
{
	struct navtty_record_header header = { .stream_offset = offset, .raw_size = size };

	nt_stamps_to_header(stamps, offset, &header);
	header.stamp_ns -= START_NS;
	return header;
}

static void expect_honest(struct kunit *test, struct navtty_record_header header, s64 true_ns,
			  s64 widest_ns)
{
	KUNIT_ASSERT_LE(test, nt_distance(header.stamp_ns, true_ns), header.stamp_uncertainty_ns);
	KUNIT_ASSERT_LE(test, header.stamp_uncertainty_ns, widest_ns);
}

static void dates_back_from_trigger_and_timeout(struct kunit *test)
{
	struct nt_stamps *stamps = new_stamps(test, fifo_line(8));

	/* The eighth byte is there 7 ms and 9.5 bits in; the last 3 wait 4 ms more. */
	interrupt(stamps, 8, US(7950));
	interrupt(stamps, 11, US(14950));
	KUNIT_EXPECT_EQ(test, stamp(stamps, 0, 5).stamp_ns, 0);
	KUNIT_EXPECT_EQ(test, stamp(stamps, 5, 4).stamp_ns, MS(5));
	KUNIT_EXPECT_EQ(test, stamp(stamps, 9, 2).stamp_ns, MS(9));
}

static void follows_termios(struct kunit *test)
{
	struct navtty_line line = { 20000, 7, 'E', 2, NAVTTY_BATCHING_FIFO, 4 };
	struct nt_stamps *stamps = new_stamps(test, fifo_line(4));

	/* The first batch is from before the change, but reaches the worker after it. */
	nt_stamps_set_line(stamps, &line, START_NS + MS(10));
	interrupt(stamps, 4, US(3950));
	interrupt(stamps, 8, MS(20) + US(3 * 550 + 475));
	KUNIT_EXPECT_EQ(test, stamp(stamps, 0, 4).stamp_ns, 0);
	KUNIT_EXPECT_EQ(test, stamp(stamps, 4, 4).stamp_ns, MS(20));
}

static void dates_a_reference_byte(struct kunit *test)
{
	struct navtty_record_header header = { .raw_size = 9 };
	struct nt_stamps *stamps = new_stamps(test, fifo_line(8));

	interrupt(stamps, 1, US(4950));
	interrupt(stamps, 9, MS(10) + US(7950));
	nt_stamps_to_header(stamps, 1, &header);
	KUNIT_EXPECT_EQ(test, header.stamp_ns, START_NS + MS(10));
}

static void admits_a_pause_hidden_in_the_fifo(struct kunit *test)
{
	struct nt_stamps *stamps = new_stamps(test, fifo_line(8));

	interrupt(stamps, 8, MS(3) + US(7950));
	expect_honest(test, stamp(stamps, 0, 4), 0, MS(5));
	expect_honest(test, stamp(stamps, 4, 20), MS(7), US(300));
}

static void sees_that_an_interrupt_was_held_off(struct kunit *test)
{
	struct nt_stamps *stamps = new_stamps(test, fifo_line(1));
	struct navtty_record_header header;

	/* 600 us late; then in time, from a sender that is as fast as it may be */
	interrupt(stamps, 1, US(950 + 600));
	interrupt(stamps, 2, US(980 + 950));
	header = stamp(stamps, 0, 2);
	expect_honest(test, header, 0, US(750));
	KUNIT_EXPECT_EQ(test, header.stamp_ns, US(20));

	/* A second interrupt that is early or late proves nothing against one that was in time. */
	interrupt(stamps, 3, MS(10) + US(950));
	interrupt(stamps, 4, MS(10) + US(980 + 950));
	KUNIT_EXPECT_EQ(test, stamp(stamps, 2, 2).stamp_ns, MS(10));
	interrupt(stamps, 5, MS(20) + US(950));
	interrupt(stamps, 6, MS(21) + US(950 + 600));
	KUNIT_EXPECT_EQ(test, stamp(stamps, 4, 2).stamp_ns, MS(20));
}

static void covers_a_usb_timer(struct kunit *test)
{
	struct navtty_line line = { 10000, 8, 'N', 1, NAVTTY_BATCHING_TIMER, 0, 16000 };
	int size, wait_ms;

	for (size = 1; size <= 16; size += 5) {
		for (wait_ms = 0; wait_ms <= 17 - size; wait_ms++) {
			struct nt_stamps *stamps = new_stamps(test, line);

			interrupt(stamps, size, MS(size + wait_ms));
			expect_honest(test, stamp(stamps, 0, size), 0, MS(10));
			kunit_kfree(test, stamps);
		}
	}
}

static void covers_unknown_batching(struct kunit *test)
{
	struct nt_stamps *stamps = new_stamps(test, (struct navtty_line){ 10000, 8, 'N', 1 });

	interrupt(stamps, 3, MS(3 + 4));
	interrupt(stamps, 6, MS(100 + 3 + 16));
	expect_honest(test, stamp(stamps, 0, 3), 0, MS(22));
	expect_honest(test, stamp(stamps, 3, 3), MS(100), MS(22));
}

static void admits_that_a_reader_was_late(struct kunit *test)
{
	struct nt_stamps *stamps = new_stamps(test, fifo_line(1));
	struct navtty_record_header header;

	/* Frames of 10 bytes every 200 ms, of which one read() brings four */
	nt_stamps_add(stamps, 10, START_NS + MS(13), NAVTTY_STAMP_USER);
	nt_stamps_add(stamps, 50, START_NS + MS(815), NAVTTY_STAMP_USER);
	header = stamp(stamps, 0, 10);
	KUNIT_EXPECT_EQ(test, header.stamp_source, NAVTTY_STAMP_USER);
	expect_honest(test, header, 0, MS(51));
	expect_honest(test, stamp(stamps, 10, 10), MS(200), MS(850));
	expect_honest(test, stamp(stamps, 40, 10), MS(800), MS(51));
}

static void gives_a_datagram_one_time(struct kunit *test)
{
	struct nt_stamps *stamps = new_stamps(test, (struct navtty_line){});

	nt_stamps_add(stamps, 100, START_NS, NAVTTY_STAMP_SOCKET);
	nt_stamps_add(stamps, 200, START_NS + MS(500), NAVTTY_STAMP_SOCKET);
	KUNIT_EXPECT_EQ(test, stamp(stamps, 60, 40).stamp_ns, 0);
	expect_honest(test, stamp(stamps, 100, 40), MS(500), MS(1));
	KUNIT_EXPECT_EQ(test, stamp(stamps, 200, 1).stamp_source, NAVTTY_STAMP_NONE);
}

static void keeps_order_on_a_line_without_a_pace(struct kunit *test)
{
	struct nt_stamps *stamps = new_stamps(test, fifo_line(8));
	s64 last_ns = -START_NS;
	int i;

	for (i = 1; i <= 100; i++)
		interrupt(stamps, 200 * i - i % 2 * 197, US(100 * i));
	for (i = 0; i < 20000; i += 10) {
		s64 stamp_ns = stamp(stamps, i, 10).stamp_ns;

		KUNIT_ASSERT_GE(test, stamp_ns, last_ns);
		last_ns = stamp_ns;
	}
	KUNIT_EXPECT_LE(test, last_ns, MS(10));
}

static void forgets_flushed_bytes(struct kunit *test)
{
	struct nt_stamps *stamps = new_stamps(test, fifo_line(8));

	interrupt(stamps, 8, US(7950));
	interrupt(stamps, 16, US(15950));
	nt_stamps_cut(stamps, 5);
	interrupt(stamps, 13, MS(500) + US(7950));
	KUNIT_EXPECT_EQ(test, stamp(stamps, 0, 5).stamp_ns, 0);
	KUNIT_EXPECT_EQ(test, stamp(stamps, 5, 8).stamp_ns, MS(500));
}

/*
 * A false start holds 16 KiB that came one byte to the interrupt, from a sender 1 % slow,
 * while the stream's offset passes 2^32.
 */
static void hold_frames(struct kunit *test, u32 size, s64 pause_ns, u64 worst_ns)
{
	struct nt_stamps *stamps = new_stamps(test, fifo_line(1));
	s64 period_ns = size * US(1010) + pause_ns;
	struct rig *rig = rig_new(test, 0);
	u64 base = U32_MAX - 5000;
	u32 i;

	nt_stamps_add(stamps, base >> 1, 0, NAVTTY_STAMP_INTERRUPT);
	stamp(stamps, (base >> 1) - 1, 1);
	nt_stamps_add(stamps, base, 0, NAVTTY_STAMP_INTERRUPT);
	stamp(stamps, base - 1, 1);
	for (i = 0; i < NAVTTY_FRAME_MAX; i++)
		interrupt(stamps, base + i + 1, i / size * period_ns + i % size * US(1010) +
						US(950) + rig_random(rig, US(10)));
	for (i = 0; i < NAVTTY_FRAME_MAX / size; i++) {
		struct navtty_record_header header = stamp(stamps, base + i * size, size);

		expect_honest(test, header, i * period_ns, 10 * worst_ns + US(200));
		KUNIT_ASSERT_LE(test, nt_distance(header.stamp_ns, i * period_ns), worst_ns);
	}
}

static void keeps_the_stamps_of_held_frames(struct kunit *test)
{
	hold_frames(test, 10, MS(10), US(10));
	hold_frames(test, 27, MS(3), US(10));
	hold_frames(test, 70, 0, US(25));
	/* More frames than spans */
	hold_frames(test, 4, MS(5), MS(10));
}

static void measures_the_load(struct kunit *test)
{
	struct nt_stamps *stamps = new_stamps(test, fifo_line(8));
	int i;

	for (i = 1; i <= 300; i++)
		interrupt(stamps, 8 * i, MS(20 * i));
	KUNIT_EXPECT_EQ(test, nt_stamps_load_percent(stamps), 40);
	for (i = 1; i <= 300; i++)
		interrupt(stamps, 2400 + 8 * i, MS(6000 + 8 * i));
	KUNIT_EXPECT_EQ(test, nt_stamps_load_percent(stamps), 100);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(dates_back_from_trigger_and_timeout),
	KUNIT_CASE(follows_termios),
	KUNIT_CASE(dates_a_reference_byte),
	KUNIT_CASE(admits_a_pause_hidden_in_the_fifo),
	KUNIT_CASE(sees_that_an_interrupt_was_held_off),
	KUNIT_CASE(covers_a_usb_timer),
	KUNIT_CASE(covers_unknown_batching),
	KUNIT_CASE(admits_that_a_reader_was_late),
	KUNIT_CASE(gives_a_datagram_one_time),
	KUNIT_CASE(keeps_order_on_a_line_without_a_pace),
	KUNIT_CASE(forgets_flushed_bytes),
	KUNIT_CASE(keeps_the_stamps_of_held_frames),
	KUNIT_CASE(measures_the_load),
	{}
};

static struct kunit_suite suite = { .name = "navtty_stamps", .test_cases = cases };

kunit_test_suite(suite);
