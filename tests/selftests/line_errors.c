// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Line errors and unplugging, on a virtual port that reports only what its termios ask for.
 * Guest: icount
 */
#include "lib/harness.h"

FIXTURE(error)
{
	struct port port;
};

FIXTURE_VARIANT(error)
{
	const char *control;
	uint16_t counter;
	int lost_bytes;
};

FIXTURE_VARIANT_ADD(error, parity) { "parity_errors", NAVTTY_COUNTER_PARITY_ERRORS };
FIXTURE_VARIANT_ADD(error, framing) { "framing_errors", NAVTTY_COUNTER_FRAMING_ERRORS };
FIXTURE_VARIANT_ADD(error, line_break) { "breaks", NAVTTY_COUNTER_BREAKS };
FIXTURE_VARIANT_ADD(error, overrun) { "overruns", NAVTTY_COUNTER_OVERRUNS, 1 };

FIXTURE_SETUP(error)
{
	attach_sim(&self->port);
}

FIXTURE_TEARDOWN(error)
{
	close_port(&self->port);
}

PORT_FIXTURE(sim, attach_sim)

/* The spoiled sentence has no checksum, so nothing but the flag can give it away. */
TEST_F(error, is_counted_and_spoils_one_frame)
{
	const struct navtty_record_header *record;
	struct port *port = &self->port;
	size_t rejected_size = 0;
	int64_t sent_ns;

	send_text(port, HDT "$HEHDT,1");
	await(get_counter(port->number, NAVTTY_COUNTER_RX_BYTES) == strlen(HDT) + 8);
	set_sim(0, variant->control, 1);
	send_text(port, "23.4,T\r\n");
	sleep_until(now_ns() + 100 * MILLISECOND_NS);
	sent_ns = now_ns();
	send_text(port, HDT);

	EXPECT_TRUE(has_raw(next_data(&port->reader), HDT));
	while ((record = next_data(&port->reader))->type == NAVTTY_RECORD_REJECTED)
		rejected_size += record->raw_size;
	EXPECT_EQ(16 - variant->lost_bytes, rejected_size);
	EXPECT_TRUE(has_raw(record, HDT));
	EXPECT_GT(record->stamp_ns, sent_ns - MILLISECOND_NS);
	EXPECT_EQ(1, get_counter(port->number, variant->counter));
}

TEST_F(sim, a_flood_of_errors_is_one_line_of_the_log)
{
	static const char noise[8000];
	int lines = count_log_lines("ttySIM0: framing error");

	set_sim(0, "framing_errors", sizeof(noise));
	write_all(self->port.wire, noise, sizeof(noise));
	send_text(&self->port, HDT);

	EXPECT_TRUE(has_raw(next_of_type(&self->port.reader, NAVTTY_RECORD_FRAME), HDT));
	EXPECT_EQ(sizeof(noise), get_counter(self->port.number, NAVTTY_COUNTER_FRAMING_ERRORS));
	EXPECT_EQ(lines + 1, count_log_lines("ttySIM0: framing error"));
}

TEST_F(sim, unplugging_ends_the_file)
{
	set_sim(0, "plugged", 0);
	EXPECT_EQ(NULL, next_data(&self->port.reader));
	EXPECT_NE(0, access("/dev/navtty0", F_OK));
	close(self->port.tty);
	set_sim(0, "plugged", 1);
}

TEST_HARNESS_MAIN
