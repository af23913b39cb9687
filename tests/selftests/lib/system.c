// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdarg.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>

#include "support.h"

#define WORDS_MAX	16

void fail(const char *what, const char *file, int line)
{
	printf("# %s:%d: expected %s (last error: %s)\n", file, line, what, strerror(errno));
	fflush(stdout);
	_exit(EXIT_FAILURE);
}

/* A guest that counts instructions lets its time race while it waits for a page from the host. */
static void __attribute__((constructor)) load_program(void)
{
	if (!strcmp(getenv("NAVTTY_MODE") ?: "", "icount"))
		must(!mlockall(MCL_CURRENT));
}

int64_t now_ns(void)
{
	struct timespec now;

	must(!clock_gettime(CLOCK_MONOTONIC_RAW, &now));
	return now.tv_sec * SECOND_NS + now.tv_nsec;
}

void sleep_until(int64_t time_ns)
{
	int64_t left_ns;

	while ((left_ns = time_ns - now_ns()) > 0)
		usleep(left_ns / 1000 + 1);
}

void write_all(int fd, const void *bytes, size_t size)
{
	must(write(fd, bytes, size) == (ssize_t)size);
}

void write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);

	must(fd >= 0);
	write_all(fd, text, strlen(text));
	close(fd);
}

short poll_for(int fd, short events, int timeout_ms)
{
	struct pollfd entry = { .fd = fd, .events = events };

	must(poll(&entry, 1, timeout_ms) >= 0);
	return entry.revents;
}

int exit_status(pid_t child)
{
	int status;

	must(waitpid(child, &status, 0) == child && WIFEXITED(status));
	return WEXITSTATUS(status);
}

int run(const char *format, ...)
{
	char line[256], *rest = line, *words[WORDS_MAX] = {};
	va_list arguments;
	pid_t child;

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	for (int count = 0; count < WORDS_MAX - 1 && rest && *rest; count++)
		words[count] = strsep(&rest, " ");

	must(words[0]);
	child = fork();
	must(child >= 0);
	if (!child) {
		execvp(words[0], words);
		_exit(127);
	}
	return exit_status(child);
}

static bool is_asleep(pid_t child)
{
	char path[32], text[256] = "";
	int fd;

	snprintf(path, sizeof(path), "/proc/%d/stat", child);
	fd = open(path, O_RDONLY);
	must(fd >= 0 && read(fd, text, sizeof(text) - 1) > 0);
	close(fd);
	return strstr(text, ") S ");
}

void await_sleep(pid_t child)
{
	await(is_asleep(child));
}

int unload_module(void)
{
	return syscall(SYS_delete_module, "navtty", O_NONBLOCK) ? -errno : 0;
}

int reload_module(const char *parameters)
{
	await(!unload_module() || errno == ENOENT);
	return run("modprobe -q navtty %s", parameters);
}

int count_log_lines(const char *text)
{
	int fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK), count = 0;
	char line[2048];
	ssize_t size;

	must(fd >= 0);
	while ((size = read(fd, line, sizeof(line) - 1)) > 0) {
		line[size] = '\0';
		count += !!strstr(line, text);
	}
	close(fd);
	return count;
}
