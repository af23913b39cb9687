// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Messages go through a pipe, so that a stalled terminal or journal holds up no output. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "navttyd.h"

static int pipe_ends[2];
static pthread_t writer;
static bool to_journal;
static atomic_uint lost_lines;

static void *copy_to_stderr(void *unused)
{
	char bytes[PIPE_BUF];
	ssize_t size;

	while ((size = read(pipe_ends[0], bytes, sizeof(bytes))) > 0) {
		for (ssize_t done = 0, written = 1; done < size && written > 0; done += written)
			written = write(STDERR_FILENO, bytes + done, size - done);
	}
	return NULL;
}

/* The variable is inherited, so it counts only if it names this very stream. */
static bool stderr_is_journal(void)
{
	struct stat status;
	char stream[48];

	if (fstat(STDERR_FILENO, &status))
		return false;
	snprintf(stream, sizeof(stream), "%ju:%ju", (uintmax_t)status.st_dev,
		 (uintmax_t)status.st_ino);
	return !strcmp(stream, getenv("JOURNAL_STREAM") ?: "");
}

int log_start(void)
{
	to_journal = stderr_is_journal();
	if (pipe2(pipe_ends, O_CLOEXEC) || fcntl(pipe_ends[1], F_SETFL, O_NONBLOCK))
		return -1;
	errno = pthread_create(&writer, NULL, copy_to_stderr, NULL);
	return errno ? -1 : 0;
}

void log_stop(void)
{
	close(pipe_ends[1]);
	join_briefly(writer);
}

/* A write of at most PIPE_BUF bytes is whole or fails. */
static bool queue_line(int priority, const char *message)
{
	char line[PIPE_BUF];
	int size;

	if (to_journal)
		size = snprintf(line, sizeof(line), "<%d>%.2000s\n", priority, message);
	else
		size = snprintf(line, sizeof(line), "%s: %.2000s\n", program_name, message);
	return write(pipe_ends[1], line, size) == size;
}

void log_line(void *data, int priority, const char *message)
{
	unsigned int lost = atomic_exchange(&lost_lines, 0);
	char notice[64];

	snprintf(notice, sizeof(notice), "%u messages were lost", lost);
	if (lost && !queue_line(LOG_WARNING, notice))
		lost_lines += lost + 1;
	else if (!queue_line(priority, message))
		lost_lines++;
}

void log_printf(int priority, const char *format, ...)
{
	char message[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	log_line(NULL, priority, message);
}
