// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * navtty_sim.ko by itself, through the ordinary line discipline.
 * Guest: icount
 */
#include <linux/serial.h>

#include "lib/harness.h"
#include "lib/sim.h"

static void open_plain(struct port *port)
{
	struct navtty_line line = sim_line(9600, 8, 0);

	reload_sim();
	port->tty = open_sim(0, &line);
	port->wire = open_sim_file(0, "rx_at", O_WRONLY);
	port->reader.fd = -1;
}

PORT_FIXTURE(sim, open_plain)

static void change_termios(int tty, tcflag_t more_cflag, tcflag_t iflag)
{
	struct termios termios;

	must(!tcgetattr(tty, &termios));
	termios.c_cflag |= more_cflag;
	termios.c_iflag = iflag;
	must(!tcsetattr(tty, TCSANOW, &termios));
}

static bool reads(int fd, const char *bytes, size_t size)
{
	char byte;

	while (size && poll_for(fd, POLLIN, PATIENCE_MS) && read(fd, &byte, 1) == 1 &&
	       byte == *bytes++)
		size--;
	return !size;
}

static int dcd_interrupts(int tty)
{
	struct serial_icounter_struct counts;

	must(!ioctl(tty, TIOCGICOUNT, &counts));
	return counts.dcd;
}

TEST_F(sim, bytes_take_the_time_that_termios_gives_them)
{
	int64_t start_ns = now_ns() + 100 * MILLISECOND_NS;
	struct burst bursts[2];

	/* 12 bits at 9600 baud are 1.25 ms. */
	change_termios(self->port.tty, PARENB | CSTOPB, 0);
	send_at(self->port.wire, start_ns, "abcd");
	send_at(self->port.wire, 0, "ef");
	ASSERT_TRUE(reads(self->port.tty, "abcdef", 6));
	/* Five characters, 10.5 bits of the sixth, and the timeout of four */
	EXPECT_GT(now_ns(), start_ns + 12343000);
	ASSERT_EQ(2, read_bursts(0, "rx_log", bursts, 2));
	EXPECT_EQ(start_ns, bursts[0].start_ns);
	EXPECT_EQ(start_ns + 5 * MILLISECOND_NS, bursts[1].start_ns);
	EXPECT_EQ(4, bursts[1].offset);
}

TEST_F(sim, what_the_host_sends_is_kept_with_its_time)
{
	int64_t before_ns = now_ns();
	struct burst burst;

	write_all(self->port.tty, HDT, strlen(HDT));
	ASSERT_EQ(0, tcdrain(self->port.tty));
	ASSERT_TRUE(reads(open_sim_file(0, "tx", O_RDONLY), HDT, strlen(HDT)));
	ASSERT_EQ(1, read_bursts(0, "tx_log", &burst, 1));
	EXPECT_EQ(strlen(HDT), burst.size);
	EXPECT_GE(burst.start_ns, before_ns);
	EXPECT_GT(now_ns(), burst.start_ns + 20 * MILLISECOND_NS);
}

TEST_F(sim, errors_show_only_if_termios_asks)
{
	set_sim(0, "parity_errors", 3);
	send_at(self->port.wire, 0, "a");
	ASSERT_TRUE(reads(self->port.tty, "a", 1));

	change_termios(self->port.tty, 0, INPCK | PARMRK);
	send_at(self->port.wire, 0, "b");
	ASSERT_TRUE(reads(self->port.tty, "\377\0b", 3));

	change_termios(self->port.tty, 0, INPCK | IGNPAR);
	send_at(self->port.wire, 0, "cd");
	ASSERT_TRUE(reads(self->port.tty, "d", 1));
}

TEST_F(sim, dcd_interrupts_only_when_they_are_turned_on)
{
	set_sim(0, "dcd", 1);
	EXPECT_EQ(0, dcd_interrupts(self->port.tty));
	change_termios(self->port.tty, CRTSCTS, 0);
	set_sim(0, "dcd", 0);
	EXPECT_EQ(1, dcd_interrupts(self->port.tty));
}

TEST_F(sim, unplugging_hangs_up_and_removes_the_device)
{
	set_sim(0, "plugged", 0);
	EXPECT_TRUE(poll_for(self->port.tty, POLLIN, 0) & POLLHUP);
	EXPECT_NE(0, access(SIM_TTY, F_OK));

	set_sim(0, "plugged", 1);
	close(self->port.tty);
	self->port.tty = open_tty(SIM_TTY);
	send_at(self->port.wire, 0, HDT);
	EXPECT_TRUE(reads(self->port.tty, HDT, strlen(HDT)));
}

TEST_F(sim, bad_input_is_refused)
{
	int trigger = open_sim_file(0, "fifo_trigger", O_WRONLY);
	static const char too_long[2 + 16385] = "0 ";

	EXPECT_TRUE(write(self->port.wire, too_long, sizeof(too_long)) < 0 && errno == EMSGSIZE);
	EXPECT_TRUE(write(trigger, "0", 1) < 0 && errno == ERANGE);
	EXPECT_TRUE(write(self->port.wire, "soon x", 6) < 0 && errno == EINVAL);
	EXPECT_TRUE(write(self->port.wire, "12 ", 3) < 0 && errno == EINVAL);
}

TEST_HARNESS_MAIN
