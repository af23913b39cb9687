// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What programs do with sources, clocks and recorders, and the commands do not. */
#include <fcntl.h>
#include <navtty.h>
#include <poll.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

#include "host_time.h"
#include "source/silence.h"

#define LIMIT_MS	120000
#define HDT		"$HEHDT,123.4,T*2B\r"

struct port {
	int sensor;
	struct navtty_source *source;
};

static struct port open_port(void)
{
	struct port port = { .sensor = posix_openpt(O_RDWR | O_NOCTTY) };

	assert_return_code(unlockpt(port.sensor), errno);
	port.source = navtty_source_open(ptsname(port.sensor), NULL);
	assert_non_null(port.source);
	return port;
}

static void close_port(struct port port)
{
	navtty_source_close(port.source);
	close(port.sensor);
}

static void send_text(struct port port, const char *text)
{
	assert_int_equal(write(port.sensor, text, strlen(text)), strlen(text));
}

/* As an event loop does it: the source never waits itself. */
static const struct navtty_record_header *poll_for(struct navtty_source *source, int type)
{
	struct pollfd pollfd = { .fd = navtty_source_get_fd(source), .events = POLLIN };
	const struct navtty_record *record;

	for (;;) {
		int result = navtty_source_read(source, &record, 0);

		if (result > 0 && navtty_record_get_header(record)->type == type)
			return navtty_record_get_header(record);
		if (result > 0)
			continue;
		assert_int_equal(errno, EAGAIN);
		assert_int_equal(poll(&pollfd, 1, LIMIT_MS), 1);
	}
}

static void the_descriptor_wakes_for_a_lone_cr(void **state)
{
	struct port port = open_port();
	const struct navtty_record *record;

	send_text(port, HDT);
	assert_int_equal(poll_for(port.source, NAVTTY_RECORD_FRAME)->raw_size, strlen(HDT));
	assert_int_equal(navtty_source_read(port.source, &record, 1), -1);
	assert_int_equal(errno, EAGAIN);
	close_port(port);
}

/* As when the reader is preempted between a read that found nothing and its look at the clock */
static void bytes_that_wait_are_no_silence(void **state)
{
	struct nt_silence silence = { .medium = NT_MEDIUM_WIRE, .due = NAVTTY_PAUSE_GAP };
	struct navtty_parser *parser = navtty_parser_new(NULL);
	struct port port = open_port();
	struct pollfd pollfd = { .fd = port.source->fd, .events = POLLIN };

	send_text(port, HDT);
	assert_int_equal(poll(&pollfd, 1, LIMIT_MS), 1);
	assert_int_equal(nt_silence_check(&silence, parser, port.source), NT_GOT);
	assert_int_equal(silence.due, NAVTTY_PAUSE_GAP);
	navtty_parser_free(parser);
	close_port(port);
}

static void settings_reach_the_records(void **state)
{
	struct port port = open_port();
	const struct navtty_record_header *header;

	assert_int_equal(navtty_source_set(port.source, NAVTTY_A_PORT, 7), 0);
	assert_int_equal(navtty_source_set(port.source, NAVTTY_A_LATENCY_NS, -2350000), 0);
	assert_int_equal(navtty_source_set(port.source, NAVTTY_A_TIMER_US, 16000), 0);
	assert_int_equal(navtty_source_set(port.source, NAVTTY_A_IDLE_MS, 1), -1);
	assert_int_equal(errno, ERANGE);
	assert_int_equal(navtty_source_set(port.source, NAVTTY_A_PPS_MODE, 1), -1);
	assert_string_equal(navtty_line_describe(navtty_source_get_line(port.source)),
			    "38400 8N1, latency timer 16 ms");
	assert_int_equal(navtty_source_set_formats(port.source, "ggx"), -1);
	assert_int_equal(navtty_source_set_formats(port.source, "gga"), 0);
	send_text(port, HDT "\n");
	header = poll_for(port.source, NAVTTY_RECORD_REJECTED);
	assert_int_equal(header->reject_reason, NAVTTY_REJECT_NOT_SELECTED);
	assert_int_equal(header->port, 7);
	assert_true(header->latency_ns == -2350000);
	close_port(port);
}

static void bytes_go_to_the_sensor_unchanged(void **state)
{
	struct port port = open_port();
	char bytes[8];

	assert_int_equal(navtty_source_write(port.source, "GC\n\377", 4), 4);
	assert_int_equal(read(port.sensor, bytes, sizeof(bytes)), 4);
	assert_memory_equal(bytes, "GC\n\377", 4);
	assert_int_equal(navtty_source_get_counter(port.source, NAVTTY_COUNTER_TX_BYTES), 4);
	close_port(port);
}

static void one_ports_sentences_date_another(void **state)
{
	const s64 noon_ns = 1930392000LL * NSEC_PER_SEC;	/* 2031-03-04T12:00:00Z */
	struct port gnss = open_port(), gyro = open_port();
	struct navtty_clock *clock = navtty_clock_new();
	const struct navtty_record_header *header;
	struct navtty_clock_status status = {};

	navtty_source_set_clock(gnss.source, clock);
	navtty_source_set_clock(gyro.source, clock);
	for (s64 start_ns = navtty_now_ns(); status.state != NAVTTY_CLOCK_SENTENCE; usleep(20000)) {
		s64 since_cs = (navtty_now_ns() - start_ns) / 10000000;
		char zda[64];

		assert_true(since_cs < LIMIT_MS / 10);
		snprintf(zda, sizeof(zda), "$GPZDA,12%02lld%02lld.%02lld,04,03,2031,,\r\n",
			 since_cs / 6000, since_cs / 100 % 60, since_cs % 100);
		send_text(gnss, zda);
		poll_for(gnss.source, NAVTTY_RECORD_FRAME);
		navtty_clock_get_status(clock, &status, sizeof(status));
	}
	poll_for(gyro.source, NAVTTY_RECORD_CLOCK);
	send_text(gyro, HDT "\n");
	header = poll_for(gyro.source, NAVTTY_RECORD_FRAME);
	assert_int_equal(header->clock_state, NAVTTY_CLOCK_SENTENCE);
	assert_in_range(header->utc_ns, noon_ns, noon_ns + 2LL * LIMIT_MS * NSEC_PER_MSEC);

	assert_int_equal(navtty_clock_set(clock, NAVTTY_A_PPS_MODE, 3), 0);
	assert_int_equal(navtty_clock_set(clock, NAVTTY_A_PPS_MODE, 4), -1);
	assert_int_equal(navtty_clock_get_status(clock, &status, sizeof(status)), 0);
	assert_int_equal(status.mode, NAVTTY_PPS_SENTENCE_THEN_FALLING);
	assert_int_equal(navtty_clock_relay(clock, "/dev/null"), -1);
	assert_non_null(strstr(navtty_last_error(), "no PPS source"));
	close_port(gnss);
	close_port(gyro);
	navtty_clock_close(clock);
}

/* The host clock runs 25 % fast, so what it calls 10 ms ago is 8 ms ago. */
static void a_slew_is_taken_out_of_a_stamp(void **state)
{
	const struct nt_host_time first = { .raw_ns = 100000000, .real_ns = 7000000000 };
	const struct nt_host_time second = { .raw_ns = 104000000, .real_ns = 7005000000 };

	assert_in_range(nt_host_time_to_raw_ns(6990000000, first, second), 91999999, 92000001);
}

static int account_for(const char *path, u64 written)
{
	struct navtty_source *source = navtty_source_open(path, NULL);
	const struct navtty_record *record;
	u64 kept, lost;

	while (navtty_source_read(source, &record, LIMIT_MS) > 0)
		continue;
	kept = navtty_source_get_counter(source, NAVTTY_COUNTER_RX_BYTES) / 1024;
	lost = navtty_source_get_counter(source, NAVTTY_COUNTER_LOST_RECORDS);
	return lost && kept + lost == written ? EXIT_SUCCESS : EXIT_FAILURE;
}

static void a_full_queue_loses_records_and_counts_them(void **state)
{
	struct navtty_recorder *recorder = navtty_recorder_new();
	struct navtty_parser *parser = navtty_parser_new("hdt");
	const struct navtty_record *record;
	static const u8 noise[1024];
	int pipe_fds[2], status;
	u64 written = 0;
	char path[32];
	pid_t reader;

	navtty_parser_push(parser, noise, sizeof(noise));
	navtty_parser_pause(parser, NAVTTY_PAUSE_END);
	record = navtty_parser_next(parser);
	assert_int_equal(navtty_record_get_header(record)->raw_size, sizeof(noise));

	/* The disk is a pipe that nobody reads yet. The reader starts when it is told the count. */
	assert_return_code(pipe(pipe_fds), errno);
	snprintf(path, sizeof(path), "/tmp/navtty-test-%d", getpid());
	assert_return_code(mkfifo(path, 0600), errno);
	reader = fork();
	if (!reader) {
		bool ready = open(path, O_RDONLY) >= 0 &&
			     read(pipe_fds[0], &written, sizeof(written)) > 0;

		_exit(ready ? account_for(path, written) : EXIT_FAILURE);
	}
	assert_int_equal(navtty_recorder_add_path(recorder, path), 0);
	for (; !navtty_recorder_get_fault(recorder); written++)
		assert_int_equal(navtty_recorder_write(recorder, 0, record), 0);
	assert_non_null(strstr(navtty_recorder_get_fault(recorder), "does not keep up"));
	assert_int_equal(write(pipe_fds[1], &written, sizeof(written)), sizeof(written));
	assert_int_equal(navtty_recorder_close(recorder), -1);
	assert_int_equal(waitpid(reader, &status, 0), reader);
	unlink(path);
	assert_int_equal(status, 0);
	navtty_parser_free(parser);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_descriptor_wakes_for_a_lone_cr),
		cmocka_unit_test(bytes_that_wait_are_no_silence),
		cmocka_unit_test(settings_reach_the_records),
		cmocka_unit_test(bytes_go_to_the_sensor_unchanged),
		cmocka_unit_test(one_ports_sentences_date_another),
		cmocka_unit_test(a_slew_is_taken_out_of_a_stamp),
		cmocka_unit_test(a_full_queue_loses_records_and_counts_them),
	};

	return cmocka_run_group_tests_name("source", tests, NULL, NULL);
}
