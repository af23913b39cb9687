// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Attaching, detaching, termios and the module's parameters. */
#include "lib/harness.h"

#define PORTS_MAX	64
#define N_NULL_LDISC	27

PORT_FIXTURE(uart, attach_uart)

static int ldisc_of(int tty)
{
	int number;

	must(!ioctl(tty, TIOCGETD, &number));
	return number;
}

TEST(attaching_loads_the_module)
{
	struct port port;

	unload_module();
	ASSERT_NE(0, access("/sys/module/navtty", F_OK));
	attach_uart(&port);
	EXPECT_EQ(0, port.number);
	send_text(&port, HDT);
	EXPECT_EQ(HDT_HEADING, value_of(next_data(&port.reader), NAVTTY_Q_HEADING_DEG));
}

TEST_F(uart, line_errors_stay_reported_and_dcd_never_hangs_up)
{
	struct termios termios;

	for (int round = 0; round < 2; round++) {
		ASSERT_EQ(0, tcgetattr(self->port.tty, &termios));
		EXPECT_EQ(INPCK | BRKINT,
			  termios.c_iflag & (INPCK | BRKINT | IGNPAR | IGNBRK | IXOFF));
		EXPECT_EQ(CREAD | CLOCAL, termios.c_cflag & (CREAD | CLOCAL));
		termios.c_iflag = IGNPAR | IGNBRK | IXOFF;
		termios.c_cflag &= ~CLOCAL;
		ASSERT_EQ(0, tcsetattr(self->port.tty, TCSANOW, &termios));
	}

	/* The one way to change termios of which the discipline is not told */
	ASSERT_EQ(0, ioctl(self->port.tty, TIOCSSOFTCAR, &(int){ 0 }));
	ASSERT_EQ(0, tcgetattr(self->port.tty, &termios));
	EXPECT_EQ(CLOCAL, termios.c_cflag & CLOCAL);
}

TEST_F(uart, a_termios_change_is_a_record)
{
	const struct navtty_line *line;
	struct termios termios;

	ASSERT_EQ(0, tcgetattr(self->port.tty, &termios));
	termios.c_cflag = (termios.c_cflag & ~CSIZE) | CS7 | PARENB | PARODD | CSTOPB;
	cfsetspeed(&termios, B4800);
	ASSERT_EQ(0, tcsetattr(self->port.tty, TCSANOW, &termios));

	line = navtty_event(next_of_type(&self->port.reader, NAVTTY_RECORD_LINE));
	EXPECT_EQ(4800, line->baud);
	EXPECT_EQ(7, line->data_bits);
	EXPECT_EQ('O', line->parity);
	EXPECT_EQ(2, line->stop_bits);
}

TEST_F(uart, nothing_is_sent_unasked)
{
	struct termios termios;
	char first;

	ASSERT_EQ(0, tcgetattr(self->port.tty, &termios));
	termios.c_lflag |= ECHO | ICANON | ISIG;
	termios.c_iflag |= IXON | IXOFF;
	ASSERT_EQ(0, tcsetattr(self->port.tty, TCSANOW, &termios));

	send_text(&self->port, "\003\023echo?\r\n" HDT);
	EXPECT_TRUE(has_raw(next_of_type(&self->port.reader, NAVTTY_RECORD_FRAME), HDT));
	write_all(self->port.reader.fd, "!", 1);
	ASSERT_EQ(1, read(self->port.wire, &first, 1));
	EXPECT_EQ('!', first);
}

/* A binary sensor is bound to send the byte that stops an ordinary tty. */
TEST(output_that_was_stopped_before_the_attach_runs_again)
{
	int tty = open_tty(getenv("PORT_A")), wire = open_tty(getenv("PORT_B"));
	struct termios termios;
	struct port port;
	char byte;

	ASSERT_EQ(0, tcgetattr(tty, &termios));
	termios.c_iflag |= IXON;
	ASSERT_EQ(0, tcsetattr(tty, TCSANOW, &termios));
	write_all(wire, "\023x", 2);
	ASSERT_EQ(1, read(tty, &byte, 1));

	attach(&port, tty, wire);
	write_all(port.reader.fd, "!", 1);
	EXPECT_TRUE(poll_for(wire, POLLIN, PATIENCE_MS));
}

TEST_F(uart, a_detach_delivers_what_was_held_and_then_ends_the_file)
{
	struct port *port = &self->port;

	ASSERT_EQ(0, set_number(port->number, NAVTTY_A_IDLE_MS, NAVTTY_IDLE_MS_MAX)->error);
	send_text(port, "$HEHDT,12");
	await(get_counter(port->number, NAVTTY_COUNTER_RX_BYTES) == 9);
	ASSERT_EQ(0, set_ldisc(port->tty, N_TTY));

	EXPECT_TRUE(has_raw(next_data(&port->reader), "$HEHDT,12"));
	EXPECT_EQ(NULL, next_data(&port->reader));
	EXPECT_EQ(POLLIN | POLLHUP, poll_for(port->reader.fd, POLLIN | POLLOUT, 0));
	EXPECT_EQ(-1, write(port->reader.fd, "x", 1));
	EXPECT_EQ(EIO, errno);
	EXPECT_NE(0, access("/dev/navtty0", F_OK));
}

TEST_F(uart, a_hangup_wakes_a_reader_and_does_not_attach_again)
{
	pid_t child = fork();
	int reopened;

	if (!child) {
		while (read(self->port.reader.fd, self->port.reader.bytes, NAVTTY_RECORD_MAX))
			;
		_exit(0);
	}
	await_sleep(child);
	ASSERT_EQ(0, ioctl(self->port.tty, TIOCVHANGUP));
	EXPECT_EQ(0, exit_status(child));

	reopened = open_tty(getenv("PORT_A"));
	EXPECT_EQ(N_TTY, ldisc_of(reopened));
}

TEST_F(uart, an_old_reader_keeps_neither_the_number_nor_the_new_data)
{
	struct port again;

	ASSERT_EQ(0, set_ldisc(self->port.tty, N_TTY));
	attach(&again, self->port.tty, self->port.wire);
	EXPECT_EQ(self->port.number, again.number);
	send_text(&again, HDT);
	EXPECT_TRUE(has_raw(next_data(&again.reader), HDT));
	EXPECT_EQ(NULL, next_data(&self->port.reader));
}

TEST_F(uart, the_module_stays_while_a_port_or_a_reader_uses_it)
{
	close(self->port.reader.fd);
	EXPECT_EQ(-EWOULDBLOCK, unload_module());
	open_reader(&self->port.reader, self->port.number);
	ASSERT_EQ(0, set_ldisc(self->port.tty, N_TTY));
	EXPECT_EQ(-EWOULDBLOCK, unload_module());
	close(self->port.reader.fd);
	EXPECT_EQ(0, unload_module());
}

TEST(either_end_of_a_pty_attaches)
{
	int master, slave = open_pty(&master);
	struct port port;

	attach(&port, master, slave);
	send_text(&port, HDT);
	EXPECT_TRUE(has_raw(next_data(&port.reader), HDT));
}

TEST(one_port_too_many_is_refused)
{
	int master, tty;

	for (int i = 0; i < PORTS_MAX; i++)
		ASSERT_EQ(0, set_ldisc(open_pty(&master), NAVTTY_LDISC));
	tty = open_pty(&master);
	EXPECT_EQ(-ENOSPC, set_ldisc(tty, NAVTTY_LDISC));
	EXPECT_EQ(N_TTY, ldisc_of(tty));
	EXPECT_GT(count_log_lines("all 64 ports are in use"), 0);
}

/* What the module holds in /proc/vmallocinfo, which names the caller of each allocation */
static long port_memory_size(void)
{
	FILE *list = fopen("/proc/vmallocinfo", "r");
	char line[256];
	long size = 0;

	must(list);
	while (fgets(line, sizeof(line), list))
		if (strstr(line, " nt_port_new+"))
			size += strtol(strchr(line, ' '), NULL, 10);
	fclose(list);
	return size;
}

TEST(a_port_has_the_memory_that_the_parameter_gives)
{
	struct port port;

	attach_pty(&port);
	EXPECT_GT(port_memory_size(), 480 * 1024);
	EXPECT_LE(port_memory_size(), 512 * 1024);
	EXPECT_GT(number_in(get_port(port.number), NAVTTY_A_RING_SIZE), 300 * 1024);
	close_port(&port);
	EXPECT_EQ(0, port_memory_size());

	EXPECT_NE(0, reload_module("memory_kib=255"));
	ASSERT_EQ(0, reload_module("memory_kib=2048"));
	attach_pty(&port);
	EXPECT_GT(number_in(get_port(port.number), NAVTTY_A_RING_SIZE), 1800 * 1024);
	close_port(&port);
	ASSERT_EQ(0, reload_module(""));
}

TEST(the_number_can_be_any_that_is_free)
{
	int master, tty = open_pty(&master);

	ASSERT_EQ(0, set_ldisc(tty, N_NULL_LDISC));
	EXPECT_NE(0, reload_module("ldisc=27"));
	EXPECT_GT(count_log_lines("line discipline 27 is taken"), 0);
	EXPECT_NE(0, reload_module("ldisc=0"));
	EXPECT_NE(0, reload_module("ldisc=99"));

	ASSERT_EQ(0, reload_module("ldisc=25"));
	EXPECT_EQ(0, set_ldisc(tty, 25));
	EXPECT_EQ(0, access("/dev/navtty0", F_OK));
	ASSERT_EQ(0, set_ldisc(tty, N_TTY));
	ASSERT_EQ(0, reload_module(""));
}

TEST_HARNESS_MAIN
