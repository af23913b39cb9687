// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The part of a sink that is the same for every kind: its name, waiting and answers. */
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "sink.h"

#define DEFAULT_CLIENTS		8
#define READER_POLL_MS		10

static const struct {
	const char *scheme;
	const struct nt_sink_ops *ops;
} kinds[] = {
	[NT_SINK_SERIAL] = { "/dev/...", &nt_serial_sink },
	[NT_SINK_UDP] = { "udp", &nt_udp_sink },
	[NT_SINK_IEC450] = { "iec450", &nt_iec450_sink },
	[NT_SINK_LISTEN] = { "listen", &nt_listen_sink },
	[NT_SINK_PTY] = { "pty", &nt_pty_sink },
	[NT_SINK_FILE] = { "file", &nt_file_sink },
};

static int parse_path(struct nt_sink_request *request, const char *path)
{
	if (strlen(path) >= sizeof(request->device.path))
		return nt_fail(ENAMETOOLONG, "a path is too long");
	if (!*path && request->kind == NT_SINK_FILE)
		return nt_fail(EINVAL, "a path must follow \"file:\"");
	memcpy(request->device.path, path, strlen(path));
	return 0;
}

static int parse_serial(struct nt_sink_request *request, const char *name)
{
	if (nt_tty_parse(&request->device, name))
		return -1;
	if (request->device.hunt)
		return nt_fail(EINVAL, "the baud rate of an output cannot be \"auto\"");
	return 0;
}

static int find_kind(const char *name, size_t length)
{
	char scheme[16];
	struct nt_nearest nearest = { .typed = scheme };

	snprintf(scheme, sizeof(scheme), "%.*s", (int)length, name);
	for (int kind = NT_SINK_UDP; kind < (int)ARRAY_SIZE(kinds); kind++) {
		if (!strcmp(scheme, kinds[kind].scheme))
			return kind;
		nt_nearest_offer(&nearest, kinds[kind].scheme);
	}
	return nt_fail(EINVAL, "\"%s\" is no path and no destination; did you mean \"%s:\"?",
		       name, strncmp(scheme, "tcp", strlen("tcp")) ? nearest.best : "listen");
}

int nt_sink_parse(struct nt_sink_request *request, const char *name)
{
	size_t length = strcspn(name, ":/");
	const char *rest = name + length + (name[length] == ':');
	int kind;

	*request = (struct nt_sink_request){
		.clients = DEFAULT_CLIENTS, .ttl = 1, .source_id = NT_IEC450_SOURCE,
	};
	if (name[length] == '/')
		return parse_serial(request, name);
	if (!strcmp(name, "-")) {
		request->kind = NT_SINK_FILE;
		return parse_path(request, name);
	}
	kind = find_kind(name, length);
	if (kind < 0)
		return -1;
	request->kind = kind;
	if (kind == NT_SINK_IEC450)
		return nt_iec450_parse(&request->endpoint, rest);
	if (kind == NT_SINK_PTY || kind == NT_SINK_FILE)
		return parse_path(request, rest);
	if (kind == NT_SINK_LISTEN && strchr(rest, ','))
		return nt_fail(EINVAL, "\"%s\" must be listen:[ADDRESS:]PORT", name);
	return nt_endpoint_parse(&request->endpoint, rest);
}

struct navtty_sink *nt_sink_open(const char *name, const struct nt_sink_request *request,
				 bool spool)
{
	const struct nt_sink_ops *ops = kinds[request->kind].ops;
	struct navtty_sink *sink;
	int error_number;

	if (spool && request->kind == NT_SINK_FILE)
		ops = &nt_spooled_file_sink;
	sink = nt_zalloc(ops->size);
	if (!sink)
		return NULL;
	sink->ops = ops;
	sink->fd = -1;
	sink->name = strdup(name);
	if (!sink->name)
		nt_fail(ENOMEM, "out of memory");
	else if (!ops->open(sink, request))
		return sink;
	error_number = errno;
	navtty_sink_close(sink);
	errno = error_number;
	return NULL;
}

struct navtty_sink *navtty_sink_open(const char *name)
{
	struct nt_sink_request request;

	return nt_sink_parse(&request, name) ? NULL : nt_sink_open(name, &request, false);
}

void navtty_sink_close(struct navtty_sink *sink)
{
	if (!sink)
		return;
	if (sink->ops->release)
		sink->ops->release(sink);
	if (sink->fd >= 0)
		close(sink->fd);
	free(sink->name);
	free(sink);
}

const char *navtty_sink_get_name(const struct navtty_sink *sink)
{
	return sink->name;
}

/* A pty with no reader polls as ready, so that wait goes by the clock alone. */
static int wait_for_room(struct navtty_sink *sink, bool has_reader)
{
	struct pollfd room = { .fd = sink->fd, .events = POLLOUT };

	return poll(&room, has_reader, READER_POLL_MS) < 0 ? -1 : 0;
}

int navtty_sink_write(struct navtty_sink *sink, const void *bytes, size_t size)
{
	const u8 *next = bytes;

	sink->patient = true;
	if (sink->ops->tend && sink->ops->tend(sink))
		return -1;
	while (size) {
		ssize_t taken = sink->ops->write(sink, next, size);
		bool can_wait = taken < 0 && (errno == EAGAIN || errno == ENOTCONN);

		if (taken < 0 && (!can_wait || wait_for_room(sink, errno == EAGAIN)))
			return nt_fail_errno("cannot write to %s", sink->name);
		if (taken > 0) {
			next += taken;
			size -= taken;
		}
	}
	return 0;
}

ssize_t nt_sink_write_fd(struct navtty_sink *sink, const u8 *bytes, size_t size)
{
	return write(sink->fd, bytes, size);
}

ssize_t nt_sink_read_answers(struct navtty_sink *sink, int fd, struct nt_sink_answer *answer)
{
	u8 bytes[4096];
	ssize_t size = read(fd, bytes, sizeof(bytes));

	for (ssize_t i = 0; sink->answered && i < size; i++) {
		if (bytes[i] == '$' || answer->size == sizeof(answer->bytes))
			answer->size = 0;
		answer->bytes[answer->size++] = bytes[i];
		if (bytes[i] == '\r' || bytes[i] == '\n') {
			if (answer->size > 1)
				sink->answered(sink->answered_data, answer->bytes, answer->size);
			answer->size = 0;
		}
	}
	return size;
}

int nt_sink_socket(struct navtty_sink *sink, const struct nt_endpoint *endpoint, int type,
		   struct nt_address *address)
{
	if (nt_endpoint_resolve(endpoint, address))
		return -1;
	sink->fd = socket(address->any.sa_family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	return sink->fd < 0 ? nt_fail_errno("cannot make a socket for %s", sink->name) : 0;
}
