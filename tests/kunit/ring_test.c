// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/kthread.h>
#include <linux/prandom.h>

#include "ring.h"

#define RING_SIZE	(2 * NAVTTY_RECORD_MAX + 4104)

struct fixture {
	struct nt_ring ring;
	struct nt_cursor cursor;
	u8 raw[NAVTTY_FRAME_MAX];
	u8 out[NAVTTY_RECORD_MAX] __aligned(8);
	u8 bytes[RING_SIZE] __aligned(8);
};

static int ring_test_init(struct kunit *test)
{
	struct fixture *fixture = kunit_kzalloc(test, sizeof(*fixture), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, fixture);
	memset(fixture->bytes, 0xff, RING_SIZE);
	nt_ring_init(&fixture->ring, fixture->bytes, RING_SIZE);
	test->priv = fixture;
	return 0;
}

/* Every raw byte of a record is the low byte of its sequence number. */
static void write_record(struct fixture *fixture, u16 raw_size)
{
	struct navtty_record_header header = { .header_size = sizeof(header), .raw_size = raw_size };

	memset(fixture->raw, (u8)fixture->ring.head.sequence, raw_size);
	nt_ring_write(&fixture->ring, &header, fixture->raw);
}

static ssize_t read_records(struct fixture *fixture, size_t room)
{
	struct kvec vector = { fixture->out, room };
	struct iov_iter to;

	iov_iter_kvec(&to, READ, &vector, 1, room);
	return nt_ring_read(&fixture->ring, &fixture->cursor, &to);
}

/* Check @size bytes of records that should begin at @from, and move it past them. */
static void check_records(struct kunit *test, struct nt_cursor *from, size_t size)
{
	struct fixture *fixture = test->priv;
	const struct navtty_record_header *header;
	size_t at;

	for (at = 0; at < size; at += header->size) {
		header = (const void *)(fixture->out + at);
		KUNIT_ASSERT_EQ(test, header->sequence, from->sequence);
		KUNIT_ASSERT_EQ(test, header->stream_offset, from->stream_offset);
		KUNIT_ASSERT_EQ(test, header->size, sizeof(*header) + ALIGN(header->raw_size, 8));
		KUNIT_ASSERT_NULL(test, memchr_inv(navtty_raw(header), (u8)header->sequence,
						   header->raw_size));
		KUNIT_ASSERT_NULL(test, memchr_inv(navtty_raw(header) + header->raw_size, 0,
						   -header->raw_size & 7));
		from->sequence++;
		from->stream_offset += header->raw_size;
	}
	KUNIT_ASSERT_EQ(test, at, size);
}

static void a_read_takes_whole_records(struct kunit *test)
{
	const ssize_t size = sizeof(struct navtty_record_header) + 8;
	struct fixture *fixture = test->priv;

	KUNIT_EXPECT_EQ(test, read_records(fixture, 1000), 0);
	for (int i = 0; i < 3; i++)
		write_record(fixture, 5);
	KUNIT_EXPECT_EQ(test, read_records(fixture, size - 1), -EMSGSIZE);
	KUNIT_EXPECT_EQ(test, read_records(fixture, 3 * size - 1), 2 * size);
	KUNIT_EXPECT_TRUE(test, nt_ring_is_readable(&fixture->ring, &fixture->cursor));
	KUNIT_EXPECT_EQ(test, read_records(fixture, size), size);
	KUNIT_EXPECT_FALSE(test, nt_ring_is_readable(&fixture->ring, &fixture->cursor));
}

/* 104 and the ring's size have only 8 in common, so a record starts at every possible place. */
static void records_wrap_at_every_place(struct kunit *test)
{
	struct fixture *fixture = test->priv;
	struct nt_cursor expected = {};

	static_assert(RING_SIZE / 8 % 13);
	for (int i = 0; i < RING_SIZE / 8; i++) {
		write_record(fixture, 9 + i % 8);
		KUNIT_ASSERT_EQ(test, read_records(fixture, 1000), 104);
		check_records(test, &expected, 104);
	}
}

static void an_overtaken_reader_learns_its_loss(struct kunit *test)
{
	struct fixture *fixture = test->priv;
	struct nt_cursor from, to;
	ssize_t size;

	for (int i = 0; i < 100; i++)
		write_record(fixture, 1000);
	KUNIT_ASSERT_EQ(test, read_records(fixture, NAVTTY_RECORD_MAX), -EOVERFLOW);
	nt_ring_catch_up(&fixture->ring, &fixture->cursor, &from, &to);

	/* Seven eighths of the ring hold 36 records of 1088 bytes. */
	KUNIT_EXPECT_EQ(test, from.sequence, 0);
	KUNIT_EXPECT_EQ(test, to.sequence, 64);
	KUNIT_EXPECT_EQ(test, to.stream_offset, 64000);
	while ((size = read_records(fixture, NAVTTY_RECORD_MAX)) > 0)
		check_records(test, &to, size);
	KUNIT_EXPECT_EQ(test, to.sequence, 100);
}

static int write_until_stopped(void *fixture)
{
	struct rnd_state random;

	prandom_seed_state(&random, 1);
	while (!kthread_should_stop()) {
		for (int i = prandom_u32_state(&random) % 8; i; i--)
			write_record(fixture, prandom_u32_state(&random) % (NAVTTY_FRAME_MAX + 1));
		usleep_range(2000, 4000);
	}
	return 0;
}

KUNIT_DEFINE_ACTION_WRAPPER(stop_writer, kthread_stop, struct task_struct *);

static void a_racing_writer_tears_no_record(struct kunit *test)
{
	struct fixture *fixture = test->priv;
	struct task_struct *writer = kthread_run(write_until_stopped, fixture, "navtty-test");
	struct nt_cursor expected = {}, from;
	unsigned int losses = 0, reads = 0;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, writer);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, stop_writer, writer), 0);
	sched_set_fifo_low(writer);
	while (losses < 20 || reads < 200) {
		ssize_t size = read_records(fixture, NAVTTY_RECORD_MAX);

		if (size == -EOVERFLOW) {
			nt_ring_catch_up(&fixture->ring, &fixture->cursor, &from, &expected);
			losses++;
			continue;
		}
		KUNIT_ASSERT_GE(test, size, 0);
		check_records(test, &expected, size);
		reads += size > 0;
		cond_resched();
	}
}

static struct kunit_case ring_cases[] = {
	KUNIT_CASE(a_read_takes_whole_records),
	KUNIT_CASE(records_wrap_at_every_place),
	KUNIT_CASE(an_overtaken_reader_learns_its_loss),
	KUNIT_CASE(a_racing_writer_tears_no_record),
	{}
};

static struct kunit_suite ring_suite = {
	.name = "navtty_ring",
	.init = ring_test_init,
	.test_cases = ring_cases,
};
kunit_test_suite(ring_suite);
