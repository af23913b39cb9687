// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Pulses and the clock, from the edge to a record's UTC.
 * Guest: icount
 */
#include <time.h>

#include "lib/harness.h"
#include "lib/sim.h"

/* 2031-05-06 07:08:00, which is not the host's time */
#define TRUE_SECOND	1935817680LL
#define PPS_SOURCES_MAX	16

/* Each test gets a new clock and a new receiver. */
static void attach_afresh(struct port *port)
{
	reload_sim();
	attach_sim(port);
}

PORT_FIXTURE(sim, attach_afresh)

static struct navtty_clock_status await_state(struct reader *reader, uint32_t state)
{
	const struct navtty_clock_status *status;

	do {
		status = navtty_event(next_of_type(reader, NAVTTY_RECORD_CLOCK));
	} while (status->state != state);
	return *status;
}

/* True UTC less CLOCK_MONOTONIC_RAW */
static int64_t true_offset_ns(void)
{
	int fd = open(SIM_FILES "now", O_RDONLY);
	char text[64] = "", *utc;
	int64_t raw_ns;

	must(fd >= 0 && read(fd, text, sizeof(text) - 1) > 0);
	close(fd);
	raw_ns = strtoll(text, &utc, 10);
	return strtoll(utc, NULL, 10) - raw_ns;
}

static void step_host_clock(time_t seconds)
{
	struct timespec now;

	must(!clock_gettime(CLOCK_REALTIME, &now));
	now.tv_sec += seconds;
	must(!clock_settime(CLOCK_REALTIME, &now));
}

TEST_F(sim, both_edges_are_records_also_after_a_termios_change)
{
	const struct navtty_record_header *record;

	set_baud(self->port.tty, B9600);
	sleep_until(now_ns() + 50 * MILLISECOND_NS);
	for (int active = 1; active >= 0; active--) {
		int64_t before_ns = now_ns();

		set_sim(0, "dcd", active);
		record = next_of_type(&self->port.reader, NAVTTY_RECORD_PULSE);
		ASSERT_NE(NULL, record);
		EXPECT_EQ(active ? NAVTTY_EDGE_RISING : NAVTTY_EDGE_FALLING,
			  ((const struct navtty_pulse *)navtty_event(record))->edge);
		EXPECT_GE(record->stamp_ns, before_ns);
		EXPECT_LE(record->stamp_ns, now_ns());
	}
	EXPECT_EQ(2, get_counter(self->port.number, NAVTTY_COUNTER_EDGES));
}

TEST_F(sim, the_pulse_of_one_port_and_the_sentences_of_another_serve_a_third)
{
	int events = listen_to(NAVTTY_GROUP_EVENTS);
	const struct navtty_record_header *record;
	struct navtty_clock_status status;
	struct message event;

	ASSERT_EQ(0, set_ldisc(open_tty("/dev/ttySIM1"), NAVTTY_LDISC));
	ASSERT_EQ(0, set_ldisc(open_tty("/dev/ttySIM2"), NAVTTY_LDISC));
	write_file(SIM_FILES "utc_s", "1935817680");
	set_sim(1, "pulse_width_us", 100000);
	set_sim(2, "zda", 1);

	status = await_state(&self->port.reader, NAVTTY_CLOCK_LOCKED);
	EXPECT_EQ(1, status.pulse_port);
	EXPECT_EQ(2, status.sentence_port);
	do {
		receive_command(events, NAVTTY_CMD_CLOCK_CHANGED, &event);
		memcpy(&status, find(&event, NAVTTY_A_CLOCK_STATUS), sizeof(status));
	} while (status.state != NAVTTY_CLOCK_LOCKED);
	EXPECT_EQ(NAVTTY_REASON_PAIRED, status.reason);

	step_host_clock(1000);
	send_text(&self->port, HDT);
	record = next_data(&self->port.reader);
	step_host_clock(-1000);
	EXPECT_EQ(NAVTTY_CLOCK_LOCKED, record->clock_state);
	EXPECT_LT(llabs(record->utc_ns - record->stamp_ns - true_offset_ns()), MILLISECOND_NS);

	set_sim(1, "pulse_width_us", 0);
	EXPECT_EQ(NAVTTY_REASON_PULSE_LOST,
		  await_state(&self->port.reader, NAVTTY_CLOCK_HOLDOVER).reason);
}

TEST_F(sim, relayed_pulses_lock_the_clock_in_the_mode_that_was_set)
{
	int64_t first_ns = now_ns() + SECOND_NS;
	struct navtty_clock_status status;
	struct message request;
	char zda[64];

	start_request(&request, NAVTTY_CMD_SET_CLOCK);
	put_u32(&request, NAVTTY_A_PULSE_PORT, NAVTTY_PORT_EXTERNAL);
	put_u8(&request, NAVTTY_A_PPS_MODE, NAVTTY_PPS_SENTENCE_THEN_FALLING);
	ASSERT_EQ(0, ask(&request)->error);

	for (int second = 0; second < 8; second++) {
		int64_t pulse_ns = first_ns + second * SECOND_NS;

		sleep_until(pulse_ns - 500 * MILLISECOND_NS);
		snprintf(zda, sizeof(zda), "GPZDA,0708%02d.00,06,05,2031,00,00", second);
		send_sentence(&self->port, zda);
		sleep_until(pulse_ns + 30 * MILLISECOND_NS);
		ASSERT_EQ(0, inject_pulse(NAVTTY_EDGE_FALLING, pulse_ns)->error);
	}
	status = get_clock();
	EXPECT_EQ(NAVTTY_CLOCK_LOCKED, status.state);
	EXPECT_EQ(NAVTTY_PORT_EXTERNAL, status.pulse_port);
	EXPECT_LT(llabs(status.utc_ns - status.stamp_ns - (TRUE_SECOND * SECOND_NS - first_ns)),
		  1000);
}

TEST_F(sim, a_pulse_over_usb_is_no_surer_than_the_bus)
{
	struct navtty_line line = sim_line(9600, 0, 1000);
	static struct port usb;

	attach_sim_line(&usb, 1, &line);
	start_receiver(1);
	EXPECT_GT(next_of_type(&usb.reader, NAVTTY_RECORD_PULSE)->stamp_uncertainty_ns,
		  MILLISECOND_NS);
	EXPECT_GT(await_state(&usb.reader, NAVTTY_CLOCK_LOCKED).uncertainty_ns, MILLISECOND_NS);
}

TEST_F(sim, a_storm_on_dcd_is_counted_and_costs_no_frame)
{
	int64_t start_ns = now_ns();
	uint64_t edges, passed;

	set_sim(0, "storm_hz", 10000);
	for (int i = 0; i < 10; i++) {
		sleep_until(start_ns + i * 110 * MILLISECOND_NS);
		send_text(&self->port, HDT);
		ASSERT_TRUE(has_raw(next_data(&self->port.reader), HDT));
	}
	set_sim(0, "storm_hz", 0);

	edges = get_counter(self->port.number, NAVTTY_COUNTER_EDGES);
	passed = edges - get_counter(self->port.number, NAVTTY_COUNTER_DROPPED_EDGES);
	EXPECT_GT(edges, 2000);
	EXPECT_LE(passed, 256 * (1 + (now_ns() - start_ns) / SECOND_NS));
	EXPECT_EQ(NAVTTY_CLOCK_HOST, get_clock().state);
}

TEST(a_port_attaches_when_no_pps_source_is_left)
{
	struct port port;
	char path[32];

	ASSERT_EQ(0, run("modprobe -r navtty_sim"));
	ASSERT_EQ(0, run("modprobe navtty_sim ports=%d", PPS_SOURCES_MAX + 1));
	for (int i = 1; i <= PPS_SOURCES_MAX; i++) {
		snprintf(path, sizeof(path), "/dev/ttySIM%d", i);
		ASSERT_EQ(0, set_ldisc(open_tty(path), NAVTTY_LDISC));
	}
	attach_sim(&port);
	EXPECT_EQ(NULL, find(get_port(port.number), NAVTTY_A_PPS_INDEX));
	set_sim(0, "pulse_width_us", 100000);
	EXPECT_NE(NULL, next_of_type(&port.reader, NAVTTY_RECORD_PULSE));
}

TEST_HARNESS_MAIN
