// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The netlink family: requests, refusals, the two groups, and malformed input. */
#include <sys/socket.h>
#include <sys/stat.h>

#include "lib/harness.h"

#define FIRST_ATTRIBUTE	NLMSG_LENGTH(GENL_HDRLEN)
#define SECOND_ATTRIBUTE (FIRST_ATTRIBUTE + 8)

PORT_FIXTURE(pty, attach_pty)
PORT_FIXTURE(uart, attach_uart)

TEST_F(uart, a_port_describes_itself)
{
	const struct message *reply = get_port(self->port.number);
	const struct navtty_line *line = find(reply, NAVTTY_A_LINE);
	struct stat status;

	ASSERT_EQ(0, fstat(self->port.tty, &status));
	EXPECT_STREQ(getenv("PORT_A") + strlen("/dev/"), find(reply, NAVTTY_A_TTY_NAME));
	EXPECT_EQ(status.st_rdev, number_in(reply, NAVTTY_A_TTY_DEVICE));
	EXPECT_STREQ("auto", find(reply, NAVTTY_A_FORMATS));
	EXPECT_EQ(115200, line->baud);
	EXPECT_EQ(NAVTTY_BATCHING_UNKNOWN, line->batching);
	EXPECT_EQ(NAVTTY_STAMP_INTERRUPT, number_in(reply, NAVTTY_A_STAMP_SOURCE));
	EXPECT_NE(NULL, find(reply, NAVTTY_A_PPS_INDEX));
	EXPECT_EQ(NULL, find(reply, NAVTTY_A_LAST_FORMAT));
	EXPECT_EQ(NULL, find(reply, NAVTTY_A_SILENCE_NS));
}

TEST_F(pty, counters_count)
{
	uint32_t number = self->port.number;

	send_text(&self->port, HDT "$HEHDT,123.45,T*1F\r\n" HDT);
	await(get_counter(number, NAVTTY_COUNTER_FRAMES) == 2);
	EXPECT_EQ(60, get_counter(number, NAVTTY_COUNTER_RX_BYTES));
	EXPECT_EQ(20, get_counter(number, NAVTTY_COUNTER_REJECTED_BYTES));
	EXPECT_EQ(1, get_counter(number, NAVTTY_COUNTER_CHECKSUM_ERRORS));
	EXPECT_EQ(NAVTTY_FORMAT_HDT, number_in(get_port(number), NAVTTY_A_LAST_FORMAT));
}

TEST(a_dump_lists_more_ports_than_fit_in_one_message)
{
	enum { PORTS = 24 };
	static uint8_t buffer[8192] __attribute__((aligned(8)));
	int fd = netlink_open(), master, parts = 0;
	struct message request;
	uint32_t listed = 0;
	bool done = false;

	for (int i = 0; i < PORTS; i++)
		ASSERT_EQ(0, set_ldisc(open_pty(&master), NAVTTY_LDISC));
	start_request(&request, NAVTTY_CMD_GET_PORT);
	request.header.nlmsg_flags = NLM_F_REQUEST | NLM_F_DUMP;
	write_all(fd, &request, request.header.nlmsg_len);

	for (; !done; parts++) {
		ssize_t size = recv(fd, buffer, sizeof(buffer), 0);

		ASSERT_GT(size, 0);
		for (struct nlmsghdr *at = (void *)buffer; NLMSG_OK(at, size) && !done;
		     at = NLMSG_NEXT(at, size)) {
			done = at->nlmsg_type == NLMSG_DONE;
			if (!done)
				ASSERT_EQ(listed++, number_in((void *)at, NAVTTY_A_PORT));
		}
	}
	EXPECT_EQ(PORTS, listed);
	EXPECT_GT(parts, 1);
}

TEST_F(pty, named_formats_replace_detection)
{
	const struct navtty_record_header *record;

	ASSERT_EQ(0, set_formats(self->port.number, "ths")->error);
	EXPECT_STREQ("ths", find(get_port(self->port.number), NAVTTY_A_FORMATS));
	send_text(&self->port, HDT);
	send_sentence(&self->port, "HETHS,77.5,A");
	record = next_data(&self->port.reader);
	EXPECT_EQ(NAVTTY_REJECT_NOT_SELECTED, record->reject_reason);
	EXPECT_EQ(77500000000, value_of(next_data(&self->port.reader), NAVTTY_Q_HEADING_DEG));

	ASSERT_EQ(0, set_formats(self->port.number, "auto")->error);
	send_text(&self->port, HDT);
	EXPECT_EQ(NAVTTY_FORMAT_HDT, next_data(&self->port.reader)->format);
}

TEST_F(pty, the_longest_formats_can_be_read_back)
{
	char text[NAVTTY_FORMATS_MAX + 1];

	snprintf(text, sizeof(text), "%*s", NAVTTY_FORMATS_MAX, "hdt");
	ASSERT_EQ(0, set_formats(self->port.number, text)->error);
	EXPECT_STREQ(text, find(get_port(self->port.number), NAVTTY_A_FORMATS));
}

TEST_F(pty, a_layout_of_the_user_decodes)
{
	static const char layout[] =
		"user,start=0x7e,length=3,field=roll_deg:s8:scale=0.5,field=pitch_deg:s8:scale=1";

	ASSERT_STREQ("", set_formats(self->port.number, layout)->text);
	send_text(&self->port, "\x7e\xfb\x01\x7e\xfb\x01");
	EXPECT_EQ(-2500000000, value_of(next_data(&self->port.reader), NAVTTY_Q_ROLL_DEG));
}

TEST_F(pty, wrong_formats_are_refused_with_the_cause)
{
	char long_text[NAVTTY_FORMATS_MAX + 2] = "";
	const struct answer *answer;

	answer = set_formats(self->port.number, "hdt nonesuch");
	EXPECT_EQ(-EINVAL, answer->error);
	EXPECT_NE(NULL, strstr(answer->text, "format"));
	EXPECT_EQ(SECOND_ATTRIBUTE, answer->offset);

	answer = set_formats(self->port.number, "tss1,colour=red");
	EXPECT_EQ(-EINVAL, answer->error);
	EXPECT_NE(NULL, strstr(answer->text, "option"));

	memset(long_text, ' ', NAVTTY_FORMATS_MAX + 1);
	EXPECT_STREQ("the formats may have 3071 characters",
		     set_formats(self->port.number, long_text)->text);
	EXPECT_STREQ("auto", find(get_port(self->port.number), NAVTTY_A_FORMATS));
}

TEST_F(pty, wrong_numbers_are_refused_with_the_cause)
{
	static const struct {
		uint16_t type;
		uint32_t value;
		const char *text;
	} cases[] = {
		{ NAVTTY_A_IDLE_MS, 19, "the idle time must be 20 to 60000 ms" },
		{ NAVTTY_A_IDLE_MS, 60001, "the idle time must be 20 to 60000 ms" },
		{ NAVTTY_A_LATENCY_NS, -2000000001,
		  "the latency must be -2000000000 to 2000000000 ns" },
		{ NAVTTY_A_FIFO_TRIGGER, 0, "the FIFO trigger must be 1 to 4096 bytes" },
		{ NAVTTY_A_FIFO_TRIGGER, 8, "FIFO batching and a FIFO trigger go together" },
		{ NAVTTY_A_TIMER_US, 1000001, "the timer must be 0 to 1000000 us" },
		{ NAVTTY_A_BATCHING, NAVTTY_BATCHING_TIMER, "timer batching and a timer go together" },
		{ NAVTTY_A_BATCHING, 3, "unknown kind of batching" },
		{ NAVTTY_A_INTERRUPT_STAMPS, 2, "interrupt stamps must be 0 or 1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct answer *answer =
			set_number(self->port.number, cases[i].type, cases[i].value);

		EXPECT_LT(answer->error, 0);
		EXPECT_STREQ(cases[i].text, answer->text);
	}
	EXPECT_EQ(-ENODEV, set_number(63, NAVTTY_A_IDLE_MS, 100)->error);
	EXPECT_STREQ("no such port", set_number(UINT32_MAX, NAVTTY_A_IDLE_MS, 100)->text);
}

TEST_F(uart, a_request_is_applied_whole_or_not_at_all)
{
	const struct navtty_line *line;
	struct message request;

	start_request(&request, NAVTTY_CMD_SET_PORT);
	put_u32(&request, NAVTTY_A_PORT, self->port.number);
	put_u32(&request, NAVTTY_A_IDLE_MS, 1234);
	put_u8(&request, NAVTTY_A_BATCHING, NAVTTY_BATCHING_FIFO);
	EXPECT_EQ(-EINVAL, ask(&request)->error);
	EXPECT_EQ(500, number_in(get_port(self->port.number), NAVTTY_A_IDLE_MS));

	put_u32(&request, NAVTTY_A_FIFO_TRIGGER, 8);
	EXPECT_EQ(0, ask(&request)->error);
	EXPECT_EQ(1234, number_in(get_port(self->port.number), NAVTTY_A_IDLE_MS));
	line = navtty_event(next_of_type(&self->port.reader, NAVTTY_RECORD_LINE));
	EXPECT_EQ(NAVTTY_BATCHING_FIFO, line->batching);
	EXPECT_EQ(8, line->fifo_trigger);
}

TEST(events_tell_the_life_of_a_port)
{
	struct message event;
	struct port port;
	int events;

	ASSERT_EQ(0, run("modprobe navtty"));
	events = listen_to(NAVTTY_GROUP_EVENTS);
	attach_uart(&port);
	receive_command(events, NAVTTY_CMD_PORT_ATTACHED, &event);
	EXPECT_EQ(port.number, number_in(&event, NAVTTY_A_PORT));

	set_baud(port.tty, B9600);
	receive_command(events, NAVTTY_CMD_PORT_CHANGED, &event);
	EXPECT_EQ(9600, ((const struct navtty_line *)find(&event, NAVTTY_A_LINE))->baud);
	set_formats(port.number, "gga");
	receive_command(events, NAVTTY_CMD_PORT_CHANGED, &event);
	EXPECT_STREQ("gga", find(&event, NAVTTY_A_FORMATS));

	close_port(&port);
	receive_command(events, NAVTTY_CMD_PORT_DETACHED, &event);
	EXPECT_EQ(port.number, number_in(&event, NAVTTY_A_PORT));
}

TEST_F(pty, the_frames_group_carries_the_records_of_the_device_from_the_join_on)
{
	const struct navtty_record_header *record;
	struct message message;
	int frames, count = 0;

	send_text(&self->port, HDT);
	next_data(&self->port.reader);
	await(get_counter(self->port.number, NAVTTY_COUNTER_FRAMES) == 1);
	frames = listen_to(NAVTTY_GROUP_FRAMES);
	send_text(&self->port, "junk" HDT "$HEH");
	await(get_counter(self->port.number, NAVTTY_COUNTER_RX_BYTES) == 48);
	ASSERT_EQ(0, set_ldisc(self->port.tty, N_TTY));

	for (; (record = next_record(&self->port.reader)); count++) {
		receive_command(frames, NAVTTY_CMD_RECORD, &message);
		EXPECT_EQ(self->port.number, number_in(&message, NAVTTY_A_PORT));
		EXPECT_EQ(0, memcmp(record, find(&message, NAVTTY_A_RECORD), record->size));
	}
	EXPECT_EQ(3, count);
	EXPECT_EQ(0, poll_for(frames, POLLIN, 0));
}

/* An attribute is not aligned enough for a record. */
static struct navtty_record_header receive_header(int frames)
{
	struct navtty_record_header header;
	struct message message;

	receive_command(frames, NAVTTY_CMD_RECORD, &message);
	memcpy(&header, find(&message, NAVTTY_A_RECORD), sizeof(header));
	return header;
}

TEST_F(pty, a_listener_that_overflows_is_told_so_and_costs_the_others_nothing)
{
	enum { FRAMES = 100 };
	int slow = listen_to(NAVTTY_GROUP_FRAMES), quick = listen_to(NAVTTY_GROUP_FRAMES);
	struct navtty_record_header header;
	uint64_t first = 0, kept = 0;
	char byte;

	ASSERT_EQ(0, setsockopt(slow, SOL_SOCKET, SO_RCVBUF, &(int){ 4096 }, sizeof(int)));
	for (int i = 0; i < FRAMES; i++) {
		send_text(&self->port, HDT);
		header = receive_header(quick);
		first = i ? first : header.sequence;
		ASSERT_EQ(first + i, header.sequence);
		ASSERT_EQ(i * strlen(HDT), next_data(&self->port.reader)->stream_offset);
	}

	EXPECT_EQ(-1, recv(slow, &byte, 1, MSG_DONTWAIT));
	EXPECT_EQ(ENOBUFS, errno);
	/* The last frame may still be on its way from one listener to the other. */
	while (poll_for(slow, POLLIN, 0) && receive_header(slow).sequence == first + kept)
		kept++;
	EXPECT_GT(kept, 0);
	EXPECT_LT(kept, FRAMES - 1);

	send_text(&self->port, HDT);
	do {
		header = receive_header(slow);
	} while (header.sequence == first + FRAMES - 1);
	EXPECT_EQ(first + FRAMES, header.sequence);
	EXPECT_EQ(FRAMES * strlen(HDT), header.stream_offset);
	EXPECT_EQ(0, get_counter(self->port.number, NAVTTY_COUNTER_LOST_RECORDS));
}

/* What is refused today can be given a meaning tomorrow. */
TEST_F(pty, what_a_request_does_not_take_is_refused)
{
	static const uint16_t strangers[] = { NAVTTY_A_UNSPEC, NAVTTY_A_READERS, NAVTTY_A_MAX + 1 };
	struct message request;

	for (int command = NAVTTY_CMD_GET_PORT; command <= NAVTTY_CMD_PULSE; command++) {
		for (size_t i = 0; i < ARRAY_SIZE(strangers); i++) {
			uint32_t offset;

			start_request(&request, command);
			if (command <= NAVTTY_CMD_SET_PORT)
				put_u32(&request, NAVTTY_A_PORT, self->port.number);
			offset = request.header.nlmsg_len;
			put_u32(&request, strangers[i], 0);
			EXPECT_EQ(-EINVAL, ask(&request)->error);
			EXPECT_EQ(offset, ask(&request)->offset);
		}
	}

	start_request(&request, NAVTTY_CMD_GET_CLOCK);
	request.generic.reserved = 1;
	EXPECT_EQ(-EINVAL, ask(&request)->error);

	start_request(&request, NAVTTY_CMD_GET_PORT);
	request.header.nlmsg_flags |= NLM_F_DUMP;
	put_u32(&request, NAVTTY_A_PORT, self->port.number);
	EXPECT_EQ(-EINVAL, ask(&request)->error);
}

TEST_F(pty, wrong_clock_settings_and_pulses_are_refused)
{
	struct message request;

	start_request(&request, NAVTTY_CMD_SET_CLOCK);
	put_u8(&request, NAVTTY_A_PPS_MODE, 4);
	EXPECT_STREQ("unknown PPS mode", ask(&request)->text);
	start_request(&request, NAVTTY_CMD_SET_CLOCK);
	put_u32(&request, NAVTTY_A_SENTENCE_PORT, NAVTTY_PORT_EXTERNAL);
	EXPECT_EQ(-ERANGE, ask(&request)->error);

	EXPECT_EQ(-EINVAL, inject_pulse(2, now_ns())->error);
	EXPECT_EQ(-ERANGE, inject_pulse(NAVTTY_EDGE_RISING, now_ns() + 3600 * SECOND_NS)->error);
	EXPECT_EQ(-ERANGE, inject_pulse(NAVTTY_EDGE_RISING, now_ns() - 2 * SECOND_NS)->error);
	EXPECT_EQ(-ERANGE, inject_pulse(NAVTTY_EDGE_RISING, INT64_MIN)->error);
}

/* Valid attributes with wrong types, lengths and values, then a few damaged bytes */
static void make_malformed(struct message *request, uint16_t family, unsigned int *seed)
{
	static const char *const texts[] = {
		"", "auto", "tss1,", "tss1,dialect=", ",=,", "hdt hdt",
		"user,start=0x7e,length=3,field=roll_deg:s16:scale=0.01",
	};
	uint8_t *bytes = (uint8_t *)&request->generic;

	request->header.nlmsg_len = FIRST_ATTRIBUTE;
	request->header.nlmsg_type = family;
	request->generic = (struct genlmsghdr){ .cmd = rand_r(seed) % (NAVTTY_CMD_RECORD + 2) };
	if (rand_r(seed) % 2) {
		request->generic.cmd = NAVTTY_CMD_SET_PORT;
		put_u32(request, NAVTTY_A_PORT, 0);
	}
	for (int count = rand_r(seed) % 4; count; count--) {
		uint32_t value[3] = { (uint32_t)rand_r(seed) >> rand_r(seed) % 32, rand_r(seed) };
		static const uint8_t sizes[] = { 0, 1, 1, 1, 2, 4, 4, 4, 8, 11 };
		uint16_t type = rand_r(seed) % (NAVTTY_A_MAX + 3);

		if (type == NAVTTY_A_FORMATS)
			put_string(request, type, texts[rand_r(seed) % ARRAY_SIZE(texts)]);
		else
			put(request, type, value, sizes[rand_r(seed) % ARRAY_SIZE(sizes)]);
	}
	for (int count = rand_r(seed) % 4 - 1; count > 0; count--)
		bytes[rand_r(seed) % (request->header.nlmsg_len - NLMSG_HDRLEN)] = rand_r(seed);
	if (rand_r(seed) % 8 == 0)
		request->header.nlmsg_len -= rand_r(seed) % (request->header.nlmsg_len - NLMSG_HDRLEN);
}

TEST_F(pty, malformed_requests_are_answered_and_harm_nothing)
{
	int fd = netlink_open(), accepted = 0, refused = 0;
	struct message request;
	unsigned int seed = 1;

	start_request(&request, NAVTTY_CMD_UNSPEC);
	for (int i = 0; i < 3000; i++) {
		make_malformed(&request, request.header.nlmsg_type, &seed);
		if (ask_on(fd, &request)->error)
			refused++;
		else
			accepted++;
	}
	EXPECT_GT(accepted, 100);
	EXPECT_GT(refused, 100);

	ASSERT_EQ(0, set_formats(self->port.number, "auto")->error);
	send_text(&self->port, HDT);
	EXPECT_TRUE(has_raw(next_data(&self->port.reader), HDT));
}

TEST_F(pty, malformed_ioctls_are_refused)
{
	const int files[] = { self->port.tty, self->port.reader.fd };
	uint32_t number;

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		EXPECT_EQ(-1, ioctl(files[i], NAVTTY_IOC_GET_PORT, NULL));
		EXPECT_EQ(EFAULT, errno);
		/* Every command that differs from ours in one bit */
		for (int bit = 0; bit < 32; bit++) {
			EXPECT_EQ(-1, ioctl(files[i], NAVTTY_IOC_GET_PORT ^ 1U << bit, &number));
			EXPECT_EQ(ENOTTY, errno);
		}
		number = UINT32_MAX;
		EXPECT_EQ(0, ioctl(files[i], NAVTTY_IOC_GET_PORT, &number));
		EXPECT_EQ(self->port.number, number);
	}
}

TEST_HARNESS_MAIN
