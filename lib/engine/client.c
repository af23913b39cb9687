// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The control socket's client: asking a running navttyd, and its ports as sources. */
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

#include "protocol.h"
#include "source/source.h"

#define REPLY_WAIT_S	10

struct daemon_source {
	struct navtty_source source;
	bool may_send;
	struct navtty_record record;
	struct nt_history *history;
	u8 wire[NAVTTY_RECORD_MAX];
};

int nt_control_address(struct sockaddr_un *address, const char *path)
{
	path = path ?: secure_getenv("NAVTTY_CONTROL") ?: NAVTTY_CONTROL_PATH;
	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	if (!*path || strlen(path) >= sizeof(address->sun_path))
		return nt_fail(EINVAL, "the path of a socket has 1 to %zu characters",
			       sizeof(address->sun_path) - 1);
	memcpy(address->sun_path, path, strlen(path));
	return 0;
}

static int connect_to_daemon(const char *path)
{
	const struct timeval limit = { .tv_sec = REPLY_WAIT_S };
	struct sockaddr_un address;
	int fd, error_number;

	if (nt_control_address(&address, path))
		return -1;
	fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return nt_fail_errno("cannot make a socket");
	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof(limit));
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof(limit));
	if (!connect(fd, (struct sockaddr *)&address, sizeof(address)))
		return fd;
	error_number = errno;
	close(fd);
	if (error_number == ENOENT || error_number == ECONNREFUSED)
		return nt_fail(ECONNREFUSED, "no navttyd is running at %s", address.sun_path);
	return nt_fail(error_number, "cannot reach navttyd at %s: %s", address.sun_path,
		       strerror(error_number));
}

static int read_reply(int fd, char *reply)
{
	ssize_t size = recv(fd, reply, NT_CONTROL_REPLY_MAX - 1, 0);
	long error_number;
	char *text;

	if (size < 0 && errno == EAGAIN)
		return nt_fail(ETIMEDOUT, "navttyd did not answer within %d s", REPLY_WAIT_S);
	if (size < 0 && errno == EINTR)
		return nt_fail_errno("waiting for navttyd");
	if (size <= 0)
		return nt_fail(EBUSY, "navttyd hung up: it is stopping, or has too many clients");
	error_number = strtol(reply, &text, 10);
	if (*text++ != ' ')
		return nt_fail(EPROTO, "what answered is no navttyd");
	if (error_number)
		return nt_fail((int)error_number, "%s", text);
	memmove(reply, text, strlen(text) + 1);
	return 0;
}

/* Returns the reply's text, to be freed. The connection is kept only if @kept_fd is given. */
static char *ask(const char *path, const char *request, int *kept_fd)
{
	int fd = connect_to_daemon(path), error_number;
	char *reply;

	if (fd < 0)
		return NULL;
	reply = nt_zalloc(NT_CONTROL_REPLY_MAX);
	/* If this fails, the reading says why. */
	send(fd, request, strlen(request), MSG_NOSIGNAL);
	if (reply && read_reply(fd, reply)) {
		free(reply);
		reply = NULL;
	}
	error_number = errno;
	if (kept_fd)
		*kept_fd = fd;
	else
		close(fd);
	errno = error_number;
	return reply;
}

char *navtty_daemon_get_status(const char *path)
{
	return ask(path, NT_CONTROL_STATUS, NULL);
}

int navtty_daemon_acknowledge(const char *path, int identifier)
{
	char request[32], *reply;
	int result;

	snprintf(request, sizeof(request), NT_CONTROL_ACKNOWLEDGE "%d", identifier);
	reply = ask(path, request, NULL);
	result = reply ? 0 : -1;
	free(reply);
	return result;
}

static enum nt_step daemon_next(struct navtty_source *source, struct navtty_record **record)
{
	struct daemon_source *daemon = (struct daemon_source *)source;
	ssize_t size = recv(source->fd, daemon->wire, sizeof(daemon->wire), MSG_DONTWAIT);

	if (size < 0 && errno == EAGAIN && !source->finishing)
		return NT_WAIT;
	if (size <= 0 && source->counter[NAVTTY_COUNTER_TX_BYTES] && !source->finishing)
		return nt_fail(EPIPE, "navttyd could not send it, or lost the port; see its log");
	if (size <= 0)
		return NT_ENDED;
	if (nt_record_from_wire(&daemon->record, daemon->wire, size))
		return NT_FAILED;
	nt_history_apply(daemon->history, &daemon->record);
	*record = &daemon->record;
	return NT_GOT;
}

static ssize_t daemon_write(struct navtty_source *source, const void *bytes, size_t size)
{
	if (!((struct daemon_source *)source)->may_send) {
		errno = EACCES;
		return -1;
	}
	return send(source->fd, bytes, min_t(size_t, size, NT_CONTROL_SEND_MAX),
		    MSG_DONTWAIT | MSG_NOSIGNAL);
}

static void daemon_release(struct navtty_source *source)
{
	struct daemon_source *daemon = (struct daemon_source *)source;

	nt_record_release(&daemon->record);
	nt_history_free(daemon->history);
}

static const struct nt_source_ops daemon_ops = {
	.next = daemon_next,
	.write = daemon_write,
	.release = daemon_release,
};

/* The daemon's configuration chooses the formats. */
struct navtty_source *nt_daemon_source_open(const char *name, const char *formats)
{
	struct daemon_source *daemon = nt_source_new(sizeof(*daemon), &daemon_ops, name, NULL);
	const char *port = strchr(name, ':') + 1, *path = strchr(port, ',');
	char request[64], *reply;

	if (!daemon)
		return NULL;
	snprintf(request, sizeof(request), NT_CONTROL_OPEN "%.*s", (int)strcspn(port, ","), port);
	daemon->history = nt_history_new();
	reply = daemon->history ? ask(path ? path + 1 : NULL, request, &daemon->source.fd) : NULL;
	if (!reply)
		return nt_source_abandon(&daemon->source);
	daemon->may_send = !strcmp(reply, NT_CONTROL_MAY_SEND);
	free(reply);
	if (nt_source_watch(&daemon->source))
		return nt_source_abandon(&daemon->source);
	return &daemon->source;
}
