// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A pseudo-terminal as a sink. A pty keeps what nobody has read for whoever
 * opens it next, who would take it as new. So nothing is written without a
 * reader, and what a reader leaves behind is dropped.
 */
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "sink.h"

#define DEVICE_SIZE		64
#define READ_BUFFER_SIZE	4095
#define DRAIN_POLL_MS		20
#define DRAIN_POLLS		100	/* without progress */

struct pty_sink {
	struct navtty_sink sink;
	char device[DEVICE_SIZE];
	char *link;
	bool full;
};

static int open_peer(const struct navtty_sink *sink)
{
	const struct pty_sink *pty = (const struct pty_sink *)sink;

	return open(pty->device, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
}

static bool links_to(const char *link, const char *prefix, bool exactly)
{
	char target[DEVICE_SIZE] = "";

	return readlink(link, target, sizeof(target) - 1) > 0 &&
	       !strncmp(target, prefix, strlen(prefix) + exactly);
}

/* Only the link that an earlier run left is replaced. */
static int make_link(struct pty_sink *pty, const char *link)
{
	if (links_to(link, "/dev/pts/", false))
		unlink(link);
	if (symlink(pty->device, link))
		return nt_fail_errno("cannot make the link %s", link);
	pty->link = strdup(link);
	return pty->link ? 0 : nt_fail(ENOMEM, "out of memory");
}

/* Closing the peer once is what makes the master tell that it has no reader. */
static int prepare_peer(struct navtty_sink *sink)
{
	int peer = open_peer(sink);
	struct termios termios;
	int result;

	if (peer < 0)
		return -1;
	result = tcgetattr(peer, &termios);
	if (!result) {
		cfmakeraw(&termios);
		result = tcsetattr(peer, TCSANOW, &termios);
	}
	/* Members of this process's group may read. */
	if (!fchown(peer, -1, getegid()))
		fchmod(peer, 0660);
	close(peer);
	return result;
}

static int pty_open(struct navtty_sink *sink, const struct nt_sink_request *request)
{
	struct pty_sink *pty = (struct pty_sink *)sink;

	sink->fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (sink->fd < 0 || unlockpt(sink->fd) ||
	    ptsname_r(sink->fd, pty->device, sizeof(pty->device)) || prepare_peer(sink))
		return nt_fail_errno("cannot make a pseudo-terminal");
	if (request->device.path[0] && make_link(pty, request->device.path))
		return -1;
	free(sink->name);
	sink->name = strdup(pty->link ?: pty->device);
	return sink->name ? 0 : nt_fail(ENOMEM, "out of memory");
}

/* Set through the master, these reach the peer even if its reader made it exclusive. */
static void pty_discard(struct navtty_sink *sink)
{
	struct termios termios;

	tcflush(sink->fd, TCOFLUSH);
	if (!tcgetattr(sink->fd, &termios))
		tcsetattr(sink->fd, TCSAFLUSH, &termios);
}

static bool has_reader(struct navtty_sink *sink)
{
	struct pollfd hangup = { .fd = sink->fd };
	bool present = poll(&hangup, 1, 0) == 0;

	if (sink->clients && !present)
		pty_discard(sink);
	sink->clients = present;
	return present;
}

static ssize_t pty_write(struct navtty_sink *sink, const u8 *bytes, size_t size)
{
	if (has_reader(sink))
		return write(sink->fd, bytes, size);
	errno = ENOTCONN;
	return -1;
}

static int pty_tend(struct navtty_sink *sink)
{
	nt_sink_read_answers(sink, sink->fd, &sink->answer);
	has_reader(sink);
	return 0;
}

static size_t pty_unsent(struct navtty_sink *sink)
{
	struct pollfd peer = { .fd = open_peer(sink), .events = POLLIN };
	struct pty_sink *pty = (struct pty_sink *)sink;
	bool was_full;
	int size = 0;

	if (peer.fd < 0)
		return 0;
	/* Polling an empty peer first brings in the bytes that are on their way to it. */
	if (poll(&peer, 1, 0) < 0 || ioctl(peer.fd, FIONREAD, &size))
		size = 0;
	close(peer.fd);
	/* More may be waiting behind a full buffer, and one that stays full is not being read. */
	was_full = pty->full;
	pty->full = size >= READ_BUFFER_SIZE;
	return was_full && pty->full && !sink->patient ? SIZE_MAX : (size_t)size;
}

/* Closing the master throws away what the reader has not taken. */
static void drain(struct navtty_sink *sink)
{
	size_t before = 0;

	for (int polls = 0; polls < DRAIN_POLLS && has_reader(sink); polls++) {
		size_t left = pty_unsent(sink);

		if (!left || poll(NULL, 0, DRAIN_POLL_MS))
			return;
		if (left != before)
			polls = 0;
		before = left;
	}
}

static void pty_release(struct navtty_sink *sink)
{
	struct pty_sink *pty = (struct pty_sink *)sink;

	if (sink->patient)
		drain(sink);
	if (pty->link && links_to(pty->link, pty->device, true))
		unlink(pty->link);
	free(pty->link);
}

const struct nt_sink_ops nt_pty_sink = {
	.size = sizeof(struct pty_sink),
	.open = pty_open,
	.write = pty_write,
	.tend = pty_tend,
	.unsent = pty_unsent,
	.discard = pty_discard,
	.release = pty_release,
};
