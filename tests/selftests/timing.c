// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Stamps and UTC against the simulator's true times.
 * Guest: icount
 */
#include <time.h>

#include "lib/harness.h"
#include "lib/sim.h"

#define FRAMES	12

static struct navtty_record_header records[FRAMES];
static struct burst truth[FRAMES];

/* Frames come in pairs, so that every other one starts in the middle of a batch. */
static void exchange(struct port *port)
{
	int64_t start_ns = now_ns() + 200 * MILLISECOND_NS;

	for (int i = 0; i < FRAMES; i++)
		send_at(port->wire, start_ns + i / 2 * 71 * MILLISECOND_NS, HDT);
	for (int i = 0; i < FRAMES; i++) {
		const struct navtty_record_header *record = next_data(&port->reader);

		must(has_raw(record, HDT));
		records[i] = *record;
	}
	must(read_bursts(0, "rx_log", truth, FRAMES) == FRAMES);
}

/* The debug kernel's checks make an interrupt take longer than the stamps allow for. */
static int64_t slack_ns(void)
{
	return strcmp(getenv("NAVTTY_KERNEL") ?: "", "debug") ? 0 : 2 * MILLISECOND_NS;
}

TEST(stamps_lie_within_their_uncertainty)
{
	const struct navtty_line lines[] = {
		sim_line(9600, 1, 0), sim_line(9600, 14, 0), sim_line(115200, 8, 0),
		sim_line(9600, 0, 16000), sim_line(115200, 0, 1000),
	};
	static struct port port;

	reload_sim();
	for (size_t line = 0; line < ARRAY_SIZE(lines); line++) {
		attach_sim_line(&port, 0, lines + line);
		exchange(&port);
		for (int i = 0; i < FRAMES; i++) {
			EXPECT_EQ(NAVTTY_STAMP_INTERRUPT, records[i].stamp_source);
			EXPECT_LE(llabs(records[i].stamp_ns - truth[i].start_ns),
				  records[i].stamp_uncertainty_ns + slack_ns())
				TH_LOG("line %zu, frame %d", line, i);
			EXPECT_LT(records[i].stamp_uncertainty_ns,
				  (lines[line].timer_us ? 15 : 1) * MILLISECOND_NS + slack_ns());
		}
		ASSERT_EQ(0, set_ldisc(port.tty, N_TTY));
		close_port(&port);
	}
}

TEST(the_clock_locks_and_ignores_steps_of_the_host_clock)
{
	struct navtty_line line = sim_line(9600, 8, 0);
	static struct port port, receiver;
	struct timespec host;

	reload_sim();
	write_file(SIM_FILES "drift_ppb", "-50000");
	attach_sim_line(&port, 0, &line);
	attach_sim_line(&receiver, 1, &line);
	start_receiver(1);
	await(get_clock().state == NAVTTY_CLOCK_LOCKED && get_clock().pulses > 10);
	EXPECT_LT(llabs(get_clock().frequency_ppb + 50000), 2000 + slack_ns() / 50);

	for (int step_s = 3600; step_s >= -3600; step_s -= 7200) {
		ASSERT_EQ(0, clock_gettime(CLOCK_REALTIME, &host));
		host.tv_sec += step_s;
		ASSERT_EQ(0, clock_settime(CLOCK_REALTIME, &host));
		sleep_until(now_ns() + SECOND_NS);
		exchange(&port);
		for (int i = 0; i < FRAMES; i++) {
			EXPECT_EQ(NAVTTY_CLOCK_LOCKED, records[i].clock_state);
			EXPECT_LE(llabs(records[i].utc_ns - truth[i].utc_ns),
				  records[i].utc_uncertainty_ns + slack_ns());
			EXPECT_LT(records[i].utc_uncertainty_ns, MILLISECOND_NS + slack_ns());
		}
	}
}

TEST_HARNESS_MAIN
