// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "support.h"

int open_tty(const char *path)
{
	struct termios termios;
	int tty;

	must(path);
	tty = open(path, O_RDWR | O_NOCTTY);
	must(tty >= 0 && !tcgetattr(tty, &termios));
	cfmakeraw(&termios);
	termios.c_cflag &= ~(CSTOPB | PARODD);
	must(!cfsetspeed(&termios, B115200) && !tcsetattr(tty, TCSANOW, &termios));
	return tty;
}

int open_pty(int *master)
{
	*master = posix_openpt(O_RDWR | O_NOCTTY);
	must(*master >= 0 && !unlockpt(*master));
	return open_tty(ptsname(*master));
}

int set_ldisc(int tty, int number)
{
	return ioctl(tty, TIOCSETD, &number) ? -errno : 0;
}

void set_baud(int tty, speed_t speed)
{
	struct termios termios;

	must(!tcgetattr(tty, &termios) && !cfsetspeed(&termios, speed));
	must(!tcsetattr(tty, TCSANOW, &termios));
}

void attach(struct port *port, int tty, int wire)
{
	port->tty = tty;
	port->wire = wire;
	must(!set_ldisc(tty, NAVTTY_LDISC));
	must(!ioctl(tty, NAVTTY_IOC_GET_PORT, &port->number));
	open_reader(&port->reader, port->number);
}

void attach_uart(struct port *port)
{
	attach(port, open_tty(getenv("PORT_A")), open_tty(getenv("PORT_B")));
}

void attach_pty(struct port *port)
{
	int master, tty = open_pty(&master);

	attach(port, tty, master);
}

void attach_sim(struct port *port)
{
	must(!access(SIM_FILES, F_OK) || !run("modprobe navtty_sim"));
	attach(port, open_tty(SIM_TTY), open(SIM_FILES "ttySIM0/rx", O_WRONLY));
}

void set_sim(int index, const char *name, long long value)
{
	char path[128], text[32];

	snprintf(path, sizeof(path), SIM_FILES "ttySIM%d/%s", index, name);
	snprintf(text, sizeof(text), "%lld", value);
	write_file(path, text);
}

void close_port(struct port *port)
{
	close(port->reader.fd);
	close(port->wire);
	close(port->tty);
}

void send_text(const struct port *port, const char *text)
{
	write_all(port->wire, text, strlen(text));
}

void send_sentence(const struct port *port, const char *body)
{
	unsigned int sum = 0;
	char text[256];

	for (const char *at = body; *at; at++)
		sum ^= (uint8_t)*at;
	snprintf(text, sizeof(text), "$%s*%02X\r\n", body, sum);
	send_text(port, text);
}

void open_reader(struct reader *reader, uint32_t number)
{
	char path[32];

	snprintf(path, sizeof(path), "/dev/navtty%u", number);
	reader->fd = open(path, O_RDWR);
	reader->at = 0;
	reader->size = 0;
	must(reader->fd >= 0);
}

static bool is_zero(const uint8_t *from, const uint8_t *to)
{
	while (from < to && !*from)
		from++;
	return from == to;
}

/* Every byte is either a member with a meaning, or zero. */
static void check_layout(const struct navtty_record_header *record, size_t room)
{
	const uint8_t *end = (const uint8_t *)record + record->size;
	const uint8_t *padding = navtty_raw(record) + record->raw_size;

	must(record->header_size == sizeof(*record));
	must(record->size <= room && record->size % 8 == 0);
	must(padding <= end && end - padding < 8 && is_zero(padding, end));
	must(is_zero(record->reserved, record->reserved + sizeof(record->reserved)));
	for (int i = 0; i < record->value_count; i++)
		must(navtty_values(record)[i].quantity && !navtty_values(record)[i].reserved);

	if (record->type == NAVTTY_RECORD_PULSE)
		must(!((const struct navtty_pulse *)navtty_event(record))->reserved);
	if (record->type == NAVTTY_RECORD_CLOCK) {
		const struct navtty_clock_status *status = navtty_event(record);

		must(is_zero(status->reserved, status->reserved + sizeof(status->reserved)));
	}
}

const struct navtty_record_header *next_record(struct reader *reader)
{
	const struct navtty_record_header *record;

	if (reader->at == reader->size) {
		ssize_t size;

		must(poll_for(reader->fd, POLLIN, PATIENCE_MS));
		size = read(reader->fd, reader->bytes, sizeof(reader->bytes));
		must(size >= 0);
		if (!size)
			return NULL;
		reader->at = 0;
		reader->size = size;
	}
	record = (const void *)(reader->bytes + reader->at);
	check_layout(record, reader->size - reader->at);
	reader->at += record->size;
	return record;
}

const struct navtty_record_header *next_of_type(struct reader *reader, int type)
{
	const struct navtty_record_header *record;

	do {
		record = next_record(reader);
	} while (record && record->type != type);
	return record;
}

const struct navtty_record_header *next_data(struct reader *reader)
{
	const struct navtty_record_header *record;

	do {
		record = next_record(reader);
	} while (record && !record->raw_size);
	return record;
}

bool has_raw(const struct navtty_record_header *record, const char *text)
{
	return record && record->raw_size == strlen(text) &&
	       !memcmp(navtty_raw(record), text, record->raw_size);
}

int64_t value_of(const struct navtty_record_header *record, uint32_t quantity)
{
	must(record);
	for (int i = 0; i < record->value_count; i++)
		if (navtty_values(record)[i].quantity == quantity)
			return navtty_values(record)[i].value;
	fail("the quantity in the record", __FILE__, __LINE__);
}
