// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A serial port as a sink. */
#include <sys/ioctl.h>
#include <termios.h>

#include "sink.h"

static int serial_open(struct navtty_sink *sink, const struct nt_sink_request *request)
{
	struct navtty_line line;

	sink->fd = nt_tty_open(&request->device, &line);
	return sink->fd < 0 ? -1 : 0;
}

static int serial_tend(struct navtty_sink *sink)
{
	ssize_t size = nt_sink_read_answers(sink, sink->fd, &sink->answer);

	if (size > 0 || (size < 0 && errno == EAGAIN))
		return 0;
	return nt_fail(ENODEV, "%s was unplugged or hung up", sink->name);
}

static size_t serial_unsent(struct navtty_sink *sink)
{
	int size;

	return ioctl(sink->fd, TIOCOUTQ, &size) ? 0 : size;
}

static void serial_discard(struct navtty_sink *sink)
{
	tcflush(sink->fd, TCOFLUSH);
}

const struct nt_sink_ops nt_serial_sink = {
	.size = sizeof(struct navtty_sink),
	.open = serial_open,
	.write = nt_sink_write_fd,
	.tend = serial_tend,
	.unsent = serial_unsent,
	.discard = serial_discard,
};
