// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Interrupt stamps and the DCD interrupt, on an emulated 16550. A stamp is only
 * ever compared with clock readings around it, so a slow guest changes nothing.
 */
#include <linux/serial.h>
#include <linux/serial_reg.h>
#include <sched.h>

#include "lib/harness.h"

/* The emulator is faster than its baud rate, so dating back overshoots by up to a frame. */
#define OVERSHOOT_NS	(3 * MILLISECOND_NS)
#define PAUSE_NS	(30 * MILLISECOND_NS)
#define OPTIMISE_PROBES	"/proc/sys/debug/kprobes-optimization"
#define FAIR_SERVER	"/sys/kernel/debug/sched/fair_server/cpu0/runtime"

struct interval {
	int64_t from_ns;
	int64_t to_ns;
};

PORT_FIXTURE(uart, attach_uart)

/* On the guest's one CPU, a real-time task that never sleeps keeps the tty's worker out. */
static void hold_worker(bool hold)
{
	struct sched_param parameter = { .sched_priority = hold };

	must(!sched_setscheduler(0, hold ? SCHED_FIFO : SCHED_OTHER, &parameter));
}

static int received_count(const struct port *port)
{
	struct serial_icounter_struct counts;

	must(!ioctl(port->tty, TIOCGICOUNT, &counts));
	return counts.rx;
}

/* Returns when the interrupts of @text came, and lets a pause follow without sleeping. */
static struct interval deliver(const struct port *port, const char *text)
{
	int count = received_count(port) + (int)strlen(text);
	struct interval interval = { .from_ns = now_ns() };

	send_text(port, text);
	while (received_count(port) < count)
		must(now_ns() < interval.from_ns + PATIENCE_MS * MILLISECOND_NS);
	interval.to_ns = now_ns();
	while (now_ns() < interval.to_ns + PAUSE_NS)
		;
	return interval;
}

static void expect_stamp(struct __test_metadata *_metadata, struct port *port,
			 struct interval interval)
{
	const struct navtty_record_header *record = next_data(&port->reader);

	ASSERT_TRUE(has_raw(record, HDT));
	EXPECT_EQ(NAVTTY_STAMP_INTERRUPT, record->stamp_source);
	EXPECT_GE(record->stamp_ns, interval.from_ns - OVERSHOOT_NS);
	EXPECT_LE(record->stamp_ns, interval.to_ns);
}

TEST_F(uart, frames_keep_their_own_stamps_when_the_worker_is_late)
{
	/* More than one flip buffer's worth */
	struct interval intervals[30];

	hold_worker(true);
	for (size_t i = 0; i < ARRAY_SIZE(intervals); i++)
		intervals[i] = deliver(&self->port, HDT);
	hold_worker(false);

	for (size_t i = 0; i < ARRAY_SIZE(intervals); i++)
		expect_stamp(_metadata, &self->port, intervals[i]);
}

/* Each attach goes on in the flip buffer of the last, so some first frame lies across two. */
TEST_F(uart, the_first_frame_after_an_attach_has_an_interrupt_stamp)
{
	struct port *port = &self->port;

	for (int i = 0; i < 30; i++) {
		send_text(port, HDT);
		ASSERT_EQ(NAVTTY_STAMP_INTERRUPT, next_data(&port->reader)->stamp_source);
		close(port->reader.fd);
		ASSERT_EQ(0, set_ldisc(port->tty, N_TTY));
		attach(port, port->tty, port->wire);
	}
}

/* A trap counts as an NMI. The debug kernel warns of any lock in the probe, which fails the run. */
TEST_F(uart, stamps_are_right_when_the_probe_traps)
{
	struct interval interval;

	write_file(OPTIMISE_PROBES, "0");
	interval = deliver(&self->port, HDT);
	write_file(OPTIMISE_PROBES, "1");
	expect_stamp(_metadata, &self->port, interval);
}

TEST_F(uart, stamps_are_right_after_tcflush)
{
	struct port *port = &self->port;
	struct interval after;

	ASSERT_EQ(0, set_number(port->number, NAVTTY_A_IDLE_MS, NAVTTY_IDLE_MS_MAX)->error);
	send_text(port, "$HEHDT,9");
	await(get_counter(port->number, NAVTTY_COUNTER_RX_BYTES) == 8);

	hold_worker(true);
	deliver(port, "9,T\r\n" HDT HDT HDT HDT HDT HDT HDT HDT HDT HDT HDT HDT HDT HDT HDT HDT HDT
		HDT HDT HDT HDT HDT HDT HDT HDT HDT HDT HDT HDT HDT "$HEHDT,35");
	ASSERT_EQ(0, tcflush(port->tty, TCIFLUSH));
	deliver(port, "9,T\r\n");
	after = deliver(port, HDT);
	hold_worker(false);

	/* Joined across the hole, these two would be a heading of 99 degrees. */
	EXPECT_TRUE(has_raw(next_of_type(&port->reader, NAVTTY_RECORD_REJECTED), "$HEHDT,9"));
	EXPECT_TRUE(has_raw(next_data(&port->reader), "9,T\r\n"));
	expect_stamp(_metadata, port, after);
	EXPECT_EQ(1, get_counter(port->number, NAVTTY_COUNTER_FLUSHES));
}

TEST_F(uart, a_tcflush_that_drops_nothing_cuts_nothing)
{
	struct interval start;

	ASSERT_EQ(0, set_number(self->port.number, NAVTTY_A_IDLE_MS, NAVTTY_IDLE_MS_MAX)->error);
	start = deliver(&self->port, "$HEHDT,12");
	await(get_counter(self->port.number, NAVTTY_COUNTER_RX_BYTES) == 9);
	ASSERT_EQ(0, tcflush(self->port.tty, TCIFLUSH));
	send_text(&self->port, "3.45,T*1E\r\n");
	expect_stamp(_metadata, &self->port, start);
}

TEST_F(uart, a_late_worker_is_not_taken_for_an_idle_line)
{
	struct port *port = &self->port;
	struct interval start;

	ASSERT_EQ(0, set_number(port->number, NAVTTY_A_IDLE_MS, 400)->error);
	start = deliver(port, "$HEHDT,12");
	usleep(1000);
	hold_worker(true);
	deliver(port, "3.45,T*1E\r\n");
	while (now_ns() < start.to_ns + 600 * MILLISECOND_NS)
		;
	hold_worker(false);
	expect_stamp(_metadata, port, start);
}

TEST_F(uart, bytes_beyond_the_queue_of_stamps_say_so)
{
	/* The queue has room for 1024 interrupts, and each brings a few dozen bytes at most. */
	enum { FRAMES = 2000 };
	struct port *port = &self->port;
	int count = received_count(port);
	struct interval last;

	hold_worker(true);
	for (int i = 0; i < FRAMES; i++) {
		send_text(port, HDT);
		count += strlen(HDT);
		while (received_count(port) < count)
			;
	}
	hold_worker(false);

	EXPECT_EQ(NAVTTY_STAMP_INTERRUPT, next_data(&port->reader)->stamp_source);
	for (int i = 2; i < FRAMES; i++)
		ASSERT_TRUE(has_raw(next_data(&port->reader), HDT));
	EXPECT_EQ(NAVTTY_STAMP_WORKER, next_data(&port->reader)->stamp_source);

	sleep_until(now_ns() + PAUSE_NS);
	last = deliver(port, HDT);
	expect_stamp(_metadata, port, last);
}

TEST_F(uart, interrupt_stamps_can_be_switched_off_and_on)
{
	struct port *port = &self->port;

	ASSERT_EQ(0, set_number(port->number, NAVTTY_A_INTERRUPT_STAMPS, 0)->error);
	EXPECT_EQ(NAVTTY_STAMP_WORKER, number_in(get_port(port->number), NAVTTY_A_STAMP_SOURCE));
	deliver(port, HDT);
	EXPECT_EQ(NAVTTY_STAMP_WORKER, next_data(&port->reader)->stamp_source);
	EXPECT_EQ(1, get_counter(port->number, NAVTTY_COUNTER_WORKER_STAMPS));

	ASSERT_EQ(0, set_number(port->number, NAVTTY_A_INTERRUPT_STAMPS, 1)->error);
	expect_stamp(_metadata, port, deliver(port, HDT));
}

TEST_F(uart, the_latency_stands_beside_an_untouched_stamp)
{
	const struct navtty_record_header *record;
	struct interval interval;

	ASSERT_EQ(0, set_number(self->port.number, NAVTTY_A_LATENCY_NS, SECOND_NS)->error);
	interval = deliver(&self->port, HDT);
	record = next_data(&self->port.reader);
	EXPECT_EQ(SECOND_NS, record->latency_ns);
	EXPECT_GE(record->stamp_ns, interval.from_ns - OVERSHOOT_NS);
	EXPECT_LE(record->stamp_ns, interval.to_ns);
}

TEST(without_the_kprobe_the_worker_stamps)
{
	struct port port;

	ASSERT_EQ(0, reload_module("interrupt_stamps=0"));
	attach_uart(&port);
	send_text(&port, HDT);
	EXPECT_EQ(NAVTTY_STAMP_WORKER, next_data(&port.reader)->stamp_source);
	close_port(&port);
	ASSERT_EQ(0, reload_module(""));
}

static bool has_modem_interrupt(int tty)
{
	int io_ports = open("/dev/port", O_RDONLY);
	struct serial_struct serial;
	uint8_t enabled;

	must(io_ports >= 0 && !ioctl(tty, TIOCGSERIAL, &serial));
	must(pread(io_ports, &enabled, 1, serial.port + UART_IER) == 1);
	close(io_ports);
	must(enabled & UART_IER_RDI);
	return enabled & UART_IER_MSI;
}

TEST(the_modem_interrupt_is_on_from_ldattach_to_the_detach)
{
	int tty = open_tty(getenv("PORT_A"));
	pid_t ldattach;

	ASSERT_FALSE(has_modem_interrupt(tty));
	ldattach = fork();
	if (!ldattach) {
		/* It stays in the foreground only with --debug, which it prints. */
		close(STDERR_FILENO);
		open("/dev/null", O_WRONLY);
		execlp("ldattach", "ldattach", "--debug", "-s", "9600", "29", getenv("PORT_A"), NULL);
		_exit(127);
	}
	await(has_modem_interrupt(tty));

	set_baud(tty, B38400);
	EXPECT_TRUE(has_modem_interrupt(tty));
	ASSERT_EQ(0, set_ldisc(tty, N_TTY));
	EXPECT_FALSE(has_modem_interrupt(tty));
	kill(ldattach, SIGKILL);
	waitpid(ldattach, NULL, 0);
}

TEST(the_last_close_leaves_the_modem_interrupt_off)
{
	struct port port;

	attach_uart(&port);
	await(has_modem_interrupt(port.tty));
	close_port(&port);
	EXPECT_FALSE(has_modem_interrupt(open_tty(getenv("PORT_A"))));
}

int main(int argc, char **argv)
{
	/* These safeguards would let a held worker in each second. Only a guest may lose them. */
	must(getenv("NAVTTY_KERNEL"));
	if (!access(FAIR_SERVER, F_OK))
		write_file(FAIR_SERVER, "0");
	write_file("/proc/sys/kernel/sched_rt_runtime_us", "-1");
	return test_harness_run(argc, argv);
}
