// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* /dev/navttyN: reading, writing, losses, and what silence releases. */
#include <sys/mman.h>

#include "lib/harness.h"

#define HDT_SIZE	(sizeof(HDT) - 1)
#define HDT_RECORD_SIZE	(sizeof(struct navtty_record_header) + sizeof(struct navtty_value) + 24)

PORT_FIXTURE(pty, attach_pty)
PORT_FIXTURE(uart, attach_uart)

static void await_frames(const struct port *port, uint64_t count)
{
	await(get_counter(port->number, NAVTTY_COUNTER_FRAMES) == count);
}

TEST_F(pty, a_frame_has_its_values_and_bytes)
{
	const struct navtty_record_header *record;

	send_text(&self->port, "junk" HDT);
	record = next_data(&self->port.reader);
	EXPECT_EQ(NAVTTY_RECORD_REJECTED, record->type);
	EXPECT_TRUE(has_raw(record, "junk"));

	record = next_data(&self->port.reader);
	EXPECT_TRUE(has_raw(record, HDT));
	EXPECT_EQ(NAVTTY_FORMAT_HDT, record->format);
	EXPECT_EQ(NAVTTY_CHECKSUM_OK, record->checksum);
	EXPECT_EQ(self->port.number, record->port);
	EXPECT_EQ(4, record->stream_offset);
	EXPECT_EQ(NAVTTY_STAMP_WORKER, record->stamp_source);
	EXPECT_EQ(NAVTTY_CLOCK_HOST, record->clock_state);
	EXPECT_EQ(HDT_HEADING, value_of(record, NAVTTY_Q_HEADING_DEG));
}

TEST_F(pty, each_reader_gets_all_that_came_after_its_open)
{
	struct reader late;

	send_text(&self->port, HDT);
	await_frames(&self->port, 1);
	open_reader(&late, self->port.number);
	send_sentence(&self->port, "HEHDT,2,T");

	EXPECT_EQ(2 * NAVTTY_UNIT, value_of(next_data(&late), NAVTTY_Q_HEADING_DEG));
	EXPECT_TRUE(has_raw(next_data(&self->port.reader), HDT));
	EXPECT_EQ(2 * NAVTTY_UNIT, value_of(next_data(&self->port.reader), NAVTTY_Q_HEADING_DEG));
	EXPECT_EQ(2, number_in(get_port(self->port.number), NAVTTY_A_READERS));
}

TEST_F(pty, a_read_gives_whole_records_and_a_failed_one_loses_none)
{
	void *unwritable = mmap(NULL, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct reader *reader = &self->port.reader;

	send_text(&self->port, HDT HDT HDT HDT HDT);
	await_frames(&self->port, 5);

	EXPECT_EQ(-1, read(reader->fd, reader->bytes, HDT_RECORD_SIZE - 1));
	EXPECT_EQ(EMSGSIZE, errno);
	EXPECT_EQ(-1, read(reader->fd, unwritable, 4096));
	EXPECT_EQ(EFAULT, errno);
	EXPECT_EQ(2 * HDT_RECORD_SIZE, read(reader->fd, reader->bytes, 3 * HDT_RECORD_SIZE - 1));
	EXPECT_EQ(3 * HDT_RECORD_SIZE, read(reader->fd, reader->bytes, sizeof(reader->bytes)));
}

TEST_F(pty, poll_and_a_nonblocking_read_agree)
{
	struct reader *reader = &self->port.reader;

	ASSERT_EQ(0, fcntl(reader->fd, F_SETFL, O_NONBLOCK));
	EXPECT_EQ(POLLOUT, poll_for(reader->fd, POLLIN | POLLOUT, 0));
	EXPECT_EQ(-1, read(reader->fd, reader->bytes, sizeof(reader->bytes)));
	EXPECT_EQ(EAGAIN, errno);

	send_text(&self->port, HDT);
	EXPECT_EQ(POLLIN, poll_for(reader->fd, POLLIN, PATIENCE_MS));
	EXPECT_EQ(HDT_RECORD_SIZE, read(reader->fd, reader->bytes, sizeof(reader->bytes)));
	EXPECT_EQ(0, poll_for(reader->fd, POLLIN, 0));
}

TEST_F(pty, a_stopped_reader_is_told_exactly_what_it_missed_and_delays_nobody)
{
	enum { BURST = 100, FRAMES = 60 * BURST };
	const struct navtty_record_header *record;
	char burst[BURST * HDT_SIZE];
	struct navtty_loss loss;
	struct reader stopped;
	uint64_t first, frames = 0;

	for (int i = 0; i < BURST; i++)
		memcpy(burst + i * HDT_SIZE, HDT, HDT_SIZE);
	open_reader(&stopped, self->port.number);
	for (int i = 0; i < FRAMES; i++) {
		if (i % BURST == 0)
			write_all(self->port.wire, burst, sizeof(burst));
		ASSERT_EQ(i * HDT_SIZE, next_data(&self->port.reader)->stream_offset);
	}
	EXPECT_EQ(0, get_counter(self->port.number, NAVTTY_COUNTER_LOST_RECORDS));

	record = next_record(&stopped);
	ASSERT_EQ(NAVTTY_RECORD_LOSS, record->type);
	loss = *(const struct navtty_loss *)navtty_event(record);
	first = record->sequence;
	EXPECT_EQ(loss.records * HDT_SIZE, loss.bytes);
	EXPECT_EQ(loss.records, get_counter(self->port.number, NAVTTY_COUNTER_LOST_RECORDS));

	ASSERT_EQ(0, set_ldisc(self->port.tty, N_TTY));
	while ((record = next_record(&stopped)))
		ASSERT_EQ(first + loss.records + frames++, record->sequence);
	EXPECT_EQ(FRAMES, loss.records + frames);
}

TEST_F(pty, the_writer_of_a_pty_is_woken_when_there_is_room_again)
{
	static char noise[256 * 1024];

	write_all(self->port.wire, noise, sizeof(noise));
	await(get_counter(self->port.number, NAVTTY_COUNTER_RX_BYTES) == sizeof(noise));
}

TEST_F(uart, a_long_write_reaches_the_sensor)
{
	static uint8_t sent[20000], got[sizeof(sent)];
	size_t size = 0;
	pid_t child;

	for (size_t i = 0; i < sizeof(sent); i++)
		sent[i] = i * 7 + i / 256;
	child = fork();
	if (!child) {
		write_all(self->port.reader.fd, sent, sizeof(sent));
		_exit(0);
	}
	while (size < sizeof(got)) {
		ssize_t part = read(self->port.wire, got + size, sizeof(got) - size);

		ASSERT_GT(part, 0);
		size += part;
	}
	EXPECT_EQ(0, exit_status(child));
	EXPECT_EQ(0, memcmp(sent, got, sizeof(sent)));
	EXPECT_EQ(sizeof(sent), get_counter(self->port.number, NAVTTY_COUNTER_TX_BYTES));
}

TEST_F(uart, a_full_transmitter_refuses_or_blocks_until_the_hangup)
{
	static const char bytes[65536];
	int fd = self->port.reader.fd;
	pid_t child;

	ASSERT_EQ(0, tcflow(self->port.tty, TCOOFF));
	ASSERT_EQ(0, fcntl(fd, F_SETFL, O_NONBLOCK));
	EXPECT_GT(write(fd, bytes, sizeof(bytes)), 0);
	EXPECT_EQ(-1, write(fd, bytes, 1));
	EXPECT_EQ(EAGAIN, errno);
	EXPECT_EQ(0, poll_for(fd, POLLOUT, 0));

	ASSERT_EQ(0, fcntl(fd, F_SETFL, 0));
	child = fork();
	if (!child) {
		while (write(fd, bytes, sizeof(bytes)) > 0)
			;
		_exit(errno);
	}
	await_sleep(child);
	ASSERT_EQ(0, ioctl(self->port.tty, TIOCVHANGUP));
	EXPECT_EQ(EIO, exit_status(child));
}

TEST_F(uart, a_line_with_a_lone_cr_is_not_left_waiting)
{
	ASSERT_EQ(0, set_number(self->port.number, NAVTTY_A_IDLE_MS, NAVTTY_IDLE_MS_MAX)->error);
	send_text(&self->port, "$HEHDT,123.45,T*1E\r");
	ASSERT_TRUE(poll_for(self->port.reader.fd, POLLIN, NAVTTY_IDLE_MS_MAX / 2));
	EXPECT_EQ(HDT_HEADING, value_of(next_data(&self->port.reader), NAVTTY_Q_HEADING_DEG));
}

TEST_F(uart, a_false_start_holds_frames_back_only_for_the_idle_time)
{
	/* A PD0 header that promises 8 KiB, with two data types */
	static const char bytes[] = "\x7f\x7f\x00\x20\x00\x02\x0a\x00\x45\x00" HDT;
	const struct navtty_record_header *record;
	int64_t sent_ns = now_ns();

	ASSERT_EQ(0, set_number(self->port.number, NAVTTY_A_IDLE_MS, 1000)->error);
	write_all(self->port.wire, bytes, sizeof(bytes) - 1);

	record = next_of_type(&self->port.reader, NAVTTY_RECORD_FRAME);
	EXPECT_TRUE(has_raw(record, HDT));
	EXPECT_GE(now_ns(), sent_ns + SECOND_NS);
	EXPECT_LE(record->stamp_ns, now_ns() - SECOND_NS);
}

TEST_F(uart, a_pause_shorter_than_the_idle_time_cuts_no_frame)
{
	ASSERT_EQ(0, set_number(self->port.number, NAVTTY_A_IDLE_MS, NAVTTY_IDLE_MS_MAX)->error);
	send_text(&self->port, "$HEHDT,12");
	sleep_until(now_ns() + 700 * MILLISECOND_NS);
	send_text(&self->port, "3.45,T*1E\r\n");
	EXPECT_TRUE(has_raw(next_data(&self->port.reader), HDT));
}

TEST_HARNESS_MAIN
