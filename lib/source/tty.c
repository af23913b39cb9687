// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* struct termios2 allows any baud rate, and cannot be had together with <termios.h>. */
#include <asm/termbits.h>
#include <ctype.h>
#include <fcntl.h>
#include <linux/serial.h>
#include <navtty.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "error.h"
#include "tty.h"

#define BAUD_MIN	50
#define BAUD_MAX	20000000

/* Other programs show a rate only if it has its constant. */
static const struct {
	u32 baud;
	tcflag_t flag;
} standard_rates[] = {
	{ 300, B300 }, { 600, B600 }, { 1200, B1200 }, { 2400, B2400 }, { 4800, B4800 },
	{ 9600, B9600 }, { 19200, B19200 }, { 38400, B38400 }, { 57600, B57600 },
	{ 115200, B115200 }, { 230400, B230400 }, { 460800, B460800 }, { 921600, B921600 },
};

static const struct {
	u8 letter;
	tcflag_t flags;
} parities[] = {
	{ 'N', 0 }, { 'E', PARENB }, { 'O', PARENB | PARODD },
	{ 'M', PARENB | CMSPAR | PARODD }, { 'S', PARENB | CMSPAR },
};

static const tcflag_t character_sizes[] = { CS5, CS6, CS7, CS8 };

static int parse_character_format(struct navtty_line *line, const char *text)
{
	if (strlen(text) != 3 || !strchr("5678", text[0]) || !strchr("NEOMSneoms", text[1]) ||
	    !strchr("12", text[2]))
		return nt_fail(EINVAL, "\"%s\" is no character format, such as 8N1 or 7E2", text);
	line->data_bits = text[0] - '0';
	line->parity = toupper((u8)text[1]);
	line->stop_bits = text[2] - '0';
	return 0;
}

int nt_tty_parse(struct nt_tty_name *parsed, const char *name)
{
	size_t length = strcspn(name, ",");
	const char *rate = name + length + 1;
	unsigned long baud;
	char *end;

	*parsed = (struct nt_tty_name){};
	if (!length || length >= sizeof(parsed->path))
		return nt_fail(EINVAL, "\"%s\" does not start with a device", name);
	memcpy(parsed->path, name, length);
	if (!name[length])
		return 0;
	parsed->hunt = !strcasecmp(rate, "auto");
	if (parsed->hunt)
		return 0;
	baud = strtoul(rate, &end, 10);
	if (baud < BAUD_MIN || baud > BAUD_MAX || (*end && *end != ','))
		return nt_fail(EINVAL, "the baud rate in \"%s\" must be \"auto\" or %d to %d", name,
			       BAUD_MIN, BAUD_MAX);
	parsed->line.baud = baud;
	return parse_character_format(&parsed->line, *end ? end + 1 : "8N1");
}

static void encode_line(struct termios2 *termios, const struct navtty_line *line)
{
	if (line->baud) {
		tcflag_t rate = BOTHER;

		for (size_t i = 0; i < ARRAY_SIZE(standard_rates); i++)
			if (standard_rates[i].baud == line->baud)
				rate = standard_rates[i].flag;
		termios->c_cflag = (termios->c_cflag & ~(CBAUD | CIBAUD)) | rate;
		termios->c_ispeed = line->baud;
		termios->c_ospeed = line->baud;
	}
	if (!line->data_bits)
		return;
	termios->c_cflag &= ~(CSIZE | PARENB | PARODD | CMSPAR | CSTOPB);
	termios->c_cflag |= character_sizes[line->data_bits - 5];
	termios->c_cflag |= line->stop_bits == 2 ? CSTOPB : 0;
	for (size_t i = 0; i < ARRAY_SIZE(parities); i++)
		if (parities[i].letter == line->parity)
			termios->c_cflag |= parities[i].flags;
}

static void decode_line(const struct termios2 *termios, struct navtty_line *line)
{
	line->baud = termios->c_ospeed;
	line->stop_bits = termios->c_cflag & CSTOPB ? 2 : 1;
	line->parity = 'N';
	for (size_t i = 0; i < ARRAY_SIZE(character_sizes); i++)
		if (character_sizes[i] == (termios->c_cflag & CSIZE))
			line->data_bits = 5 + i;
	for (size_t i = 0; i < ARRAY_SIZE(parities); i++)
		if (parities[i].flags == (termios->c_cflag & (PARENB | PARODD | CMSPAR)))
			line->parity = parities[i].letter;
}

int nt_tty_configure(int fd, const char *path, struct navtty_line *line)
{
	u32 wanted_baud = line->baud;
	struct termios2 termios;

	if (ioctl(fd, TCGETS2, &termios))
		return errno == ENOTTY ? nt_fail(ENOTTY, "%s is no serial port", path) :
					 nt_fail_errno("cannot read the settings of %s", path);
	termios.c_iflag = 0;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	/* Without CLOCAL, each pulse on DCD would hang up the line. */
	termios.c_cflag = (termios.c_cflag & ~CRTSCTS) | CREAD | CLOCAL;
	termios.c_cc[VMIN] = 1;
	termios.c_cc[VTIME] = 0;
	encode_line(&termios, line);
	if (ioctl(fd, TCSETS2, &termios) || ioctl(fd, TCGETS2, &termios))
		return nt_fail_errno("cannot set up %s", path);
	decode_line(&termios, line);
	/* A driver falls back on another rate without an error. A UART bears about 2 %. */
	if (wanted_baud && llabs((s64)line->baud - wanted_baud) > wanted_baud / 50)
		return nt_fail(EINVAL, "%s cannot run at %u baud", path, wanted_baud);
	return 0;
}

int nt_tty_mark_errors(int fd)
{
	struct termios2 termios;

	if (ioctl(fd, TCGETS2, &termios))
		return nt_fail_errno("cannot read a port's settings");
	termios.c_iflag |= INPCK | PARMRK;
	if (ioctl(fd, TCSETSF2, &termios))
		return nt_fail_errno("cannot turn on a port's error marks");
	return 0;
}

bool nt_tty_is_pty(int fd)
{
	struct stat status;

	return !fstat(fd, &status) && nt_device_is_pty(status.st_rdev);
}

static int claim(int fd, const char *path, dev_t device)
{
	if (nt_tty_check_holders(path, device, flock(fd, LOCK_EX | LOCK_NB) != 0))
		return -1;
	/* On a pty the flag would outlive this process, for as long as the master is open. */
	if (!nt_device_is_pty(device))
		ioctl(fd, TIOCEXCL);
	return 0;
}

int nt_tty_open(const struct nt_tty_name *name, struct navtty_line *line)
{
	struct stat status;
	int fd, error_number;

	if (stat(name->path, &status))
		return nt_fail_errno("cannot open %s", name->path);
	if (!S_ISCHR(status.st_mode))
		return nt_fail(ENOTTY, "%s is no serial port", name->path);
	fd = open(name->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0 && errno == EBUSY)
		return nt_tty_check_holders(name->path, status.st_rdev, true);
	if (fd < 0)
		return nt_fail_errno("cannot open %s", name->path);
	*line = name->line;
	if (!isatty(fd))
		nt_fail(ENOTTY, "%s is no serial port", name->path);
	else if (!claim(fd, name->path, status.st_rdev) && !nt_tty_configure(fd, name->path, line))
		return fd;
	error_number = errno;
	close(fd);
	errno = error_number;
	return -1;
}

/* Ask for 1, and return what the attribute then is, or 0 if the driver has none. */
static u32 lower_attribute(dev_t device, const char *attribute)
{
	char path[96], text[16] = "";
	FILE *file;

	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/%s", major(device), minor(device),
		 attribute);
	file = fopen(path, "r+e");
	if (file) {
		fputs("1", file);
		fclose(file);
	}
	file = fopen(path, "re");
	if (!file)
		return 0;
	if (!fgets(text, sizeof(text), file))
		text[0] = '\0';
	fclose(file);
	return strtoul(text, NULL, 10);
}

void nt_tty_lower_batching(int fd, struct navtty_line *line)
{
	struct serial_struct serial = {};
	struct stat status;

	if (fstat(fd, &status))
		return;
	line->fifo_trigger = lower_attribute(status.st_rdev, "rx_trig_bytes");
	line->timer_us = 1000 * lower_attribute(status.st_rdev, "device/latency_timer");
	/* The attribute is root's. An FTDI adapter takes this flag for 1 ms from anyone. */
	if (line->timer_us > 1000 && !ioctl(fd, TIOCGSERIAL, &serial)) {
		serial.flags |= ASYNC_LOW_LATENCY;
		ioctl(fd, TIOCSSERIAL, &serial);
		line->timer_us = 1000 * lower_attribute(status.st_rdev, "device/latency_timer");
	}
	if (line->timer_us)
		line->batching = NAVTTY_BATCHING_TIMER;
	else if (line->fifo_trigger)
		line->batching = NAVTTY_BATCHING_FIFO;
}

const char *navtty_line_describe(const struct navtty_line *line)
{
	static _Thread_local char text[80];
	int length = snprintf(text, sizeof(text), "%u %u%c%u, ", line->baud, line->data_bits,
			      isupper(line->parity) ? line->parity : '?', line->stop_bits);
	size_t room = sizeof(text) - length;

	if (line->batching == NAVTTY_BATCHING_FIFO)
		snprintf(text + length, room, "FIFO trigger %u", line->fifo_trigger);
	else if (line->batching == NAVTTY_BATCHING_TIMER)
		snprintf(text + length, room, "latency timer %g ms", line->timer_us / 1000.0);
	else
		snprintf(text + length, room, "batching unknown");
	return text;
}
