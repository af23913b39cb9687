// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "sim.h"

struct navtty_line sim_line(uint32_t baud, uint32_t fifo_trigger, uint32_t timer_us)
{
	if (timer_us)
		return (struct navtty_line){ baud, 8, 'N', 1, NAVTTY_BATCHING_TIMER, 0, timer_us };
	return (struct navtty_line){ baud, 8, 'N', 1, NAVTTY_BATCHING_FIFO, fifo_trigger };
}

void reload_sim(void)
{
	await(!run("modprobe -q -r navtty_sim"));
	must(!reload_module("") && !run("modprobe navtty_sim"));
}

int open_sim_file(int index, const char *name, int flags)
{
	char path[128];
	int fd;

	snprintf(path, sizeof(path), SIM_FILES "ttySIM%d/%s", index, name);
	fd = open(path, flags);
	must(fd >= 0);
	return fd;
}

int open_sim(int index, const struct navtty_line *line)
{
	struct termios termios;
	char path[32];
	int tty;

	set_sim(index, "usb_timer_us", line->timer_us);
	if (line->fifo_trigger)
		set_sim(index, "fifo_trigger", line->fifo_trigger);
	snprintf(path, sizeof(path), "/dev/ttySIM%d", index);
	tty = open_tty(path);
	/* The C library takes a plain number here, as well as a B constant. */
	must(!tcgetattr(tty, &termios) && !cfsetspeed(&termios, line->baud));
	must(!tcsetattr(tty, TCSANOW, &termios));
	return tty;
}

void attach_sim_line(struct port *port, int index, const struct navtty_line *line)
{
	struct message request;

	attach(port, open_sim(index, line), open_sim_file(index, "rx_at", O_WRONLY));
	start_request(&request, NAVTTY_CMD_SET_PORT);
	put_u32(&request, NAVTTY_A_PORT, port->number);
	put_u8(&request, NAVTTY_A_BATCHING, line->batching);
	if (line->timer_us)
		put_u32(&request, NAVTTY_A_TIMER_US, line->timer_us);
	else
		put_u32(&request, NAVTTY_A_FIFO_TRIGGER, line->fifo_trigger);
	must(!ask(&request)->error);
}

void start_receiver(int index)
{
	set_sim(index, "pulse_width_us", 100000);
	set_sim(index, "zda", 1);
}

void send_at(int rx_at, int64_t start_ns, const char *text)
{
	char entry[256];
	int size = snprintf(entry, sizeof(entry), "%lld %s", (long long)start_ns, text);

	must(size < (int)sizeof(entry));
	write_all(rx_at, entry, size);
}

size_t read_bursts(int index, const char *log, struct burst *bursts, size_t capacity)
{
	FILE *file = fdopen(open_sim_file(index, log, O_RDONLY), "r");
	char line[128], *at;
	size_t count;

	must(file);
	for (count = 0; count < capacity && fgets(line, sizeof(line), file); count++) {
		bursts[count].offset = strtoull(line, &at, 10);
		bursts[count].size = strtoull(at, &at, 10);
		bursts[count].start_ns = strtoll(at, &at, 10);
		bursts[count].utc_ns = strtoll(at, &at, 10);
	}
	fclose(file);
	return count;
}
