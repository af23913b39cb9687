// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdarg.h>

#include "guest.h"

bool verdict(bool met, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vprintf(format, arguments);
	va_end(arguments);
	puts(met ? ": met" : ": missed");
	return met;
}

int64_t busy_ns(void)
{
	int fd = open("/proc/uptime", O_RDONLY);
	char text[64] = "", *idle;
	double up_s;

	must(fd >= 0 && read(fd, text, sizeof(text) - 1) > 0);
	close(fd);
	up_s = strtod(text, &idle);
	return (int64_t)((up_s - strtod(idle, NULL)) * SECOND_NS);
}

pid_t spawn(void)
{
	pid_t child;

	fflush(stdout);
	child = fork();
	must(child >= 0);
	return child;
}
