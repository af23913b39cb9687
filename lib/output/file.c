// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A file as a sink: written directly, or through a pipe that a thread empties into it. */
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include "sink.h"

#define SPOOL_SIZE	(1024 * 1024)

struct spooled_sink {
	struct navtty_sink sink;	/* its descriptor is the pipe's writing end */
	int pipe_fd;
	int file_fd;
	pthread_t thread;
	bool started;
	atomic_int error_number;
};

static int open_for_appending(const char *path)
{
	int fd;

	if (!strcmp(path, "-"))
		fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
	else
		fd = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOCTTY | O_CLOEXEC, 0666);
	return fd < 0 ? nt_fail_errno("cannot open %s", path) : fd;
}

static int file_open(struct navtty_sink *sink, const struct nt_sink_request *request)
{
	sink->fd = open_for_appending(request->device.path);
	return sink->fd < 0 ? -1 : 0;
}

const struct nt_sink_ops nt_file_sink = {
	.size = sizeof(struct navtty_sink),
	.open = file_open,
	.write = nt_sink_write_fd,
};

static void *empty_pipe(void *data)
{
	struct spooled_sink *spool = data;
	u8 bytes[8192];
	ssize_t size;

	while ((size = read(spool->pipe_fd, bytes, sizeof(bytes))) > 0) {
		for (ssize_t done = 0, written; done < size; done += written) {
			written = write(spool->file_fd, bytes + done, size - done);
			if (written < 0) {
				spool->error_number = errno;
				return NULL;
			}
		}
	}
	return NULL;
}

/* The thread inherits the signal mask of the worker that opens the sink: all blocked. */
static int spooled_open(struct navtty_sink *sink, const struct nt_sink_request *request)
{
	struct spooled_sink *spool = (struct spooled_sink *)sink;
	int ends[2];

	spool->file_fd = open_for_appending(request->device.path);
	if (spool->file_fd < 0)
		return -1;
	if (!pipe2(ends, O_CLOEXEC)) {
		spool->pipe_fd = ends[0];
		sink->fd = ends[1];
		fcntl(sink->fd, F_SETFL, O_NONBLOCK);
		fcntl(sink->fd, F_SETPIPE_SZ, SPOOL_SIZE);
		errno = pthread_create(&spool->thread, NULL, empty_pipe, spool);
		spool->started = !errno;
		if (spool->started)
			return 0;
		close(spool->pipe_fd);
	}
	nt_fail_errno("cannot start writing %s", request->device.path);
	close(spool->file_fd);
	return -1;
}

static int spooled_tend(struct navtty_sink *sink)
{
	struct spooled_sink *spool = (struct spooled_sink *)sink;

	errno = spool->error_number;
	return errno ? nt_fail_errno("cannot write to %s", sink->name) : 0;
}

static void spooled_release(struct navtty_sink *sink)
{
	struct spooled_sink *spool = (struct spooled_sink *)sink;

	if (!spool->started)
		return;
	close(sink->fd);
	sink->fd = -1;
	pthread_join(spool->thread, NULL);
	close(spool->pipe_fd);
	close(spool->file_fd);
}

const struct nt_sink_ops nt_spooled_file_sink = {
	.size = sizeof(struct spooled_sink),
	.open = spooled_open,
	.write = nt_sink_write_fd,
	.tend = spooled_tend,
	.release = spooled_release,
};
