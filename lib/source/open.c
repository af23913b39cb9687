// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Tells from its name which kind a source is. */
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "source.h"
#include "tty.h"

static const struct scheme {
	const char *prefix;
	struct navtty_source *(*open)(const char *name, const char *formats);
} schemes[] = {
	{ "udp:", nt_socket_open },
	{ "udp-to:", nt_socket_open },
	{ "tcp:", nt_socket_open },
	{ "netlink:", nt_netlink_open },
	{ "daemon:", nt_daemon_source_open },
};

/* The descriptor stays open meanwhile, since closing a serial port drops DTR. */
static struct navtty_source *open_character_device(const char *name, const char *path,
						   const char *formats)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	bool has_settings = strcmp(name, path) != 0;
	struct navtty_source *source;
	int error_number;
	u32 number;

	if (fd < 0)
		return nt_serial_open(name, formats);
	if (!has_settings && !ioctl(fd, NAVTTY_IOC_GET_PORT, &number))
		source = nt_device_open(name, number, formats);
	else if (has_settings || isatty(fd))
		source = nt_serial_open(name, formats);
	else
		source = nt_file_open(name, formats);
	error_number = errno;
	close(fd);
	errno = error_number;
	return source;
}

struct navtty_source *navtty_source_open(const char *name, const char *formats)
{
	struct nt_selection selection;
	char path[PATH_MAX];
	struct stat status;

	if (nt_select(&selection, formats))
		return NULL;
	if (!strcmp(name, "-") || !strcmp(name, "/dev/stdin"))
		return nt_file_open("-", formats);
	for (size_t i = 0; i < ARRAY_SIZE(schemes); i++)
		if (!strncmp(name, schemes[i].prefix, strlen(schemes[i].prefix)))
			return schemes[i].open(name, formats);
	if (!strcmp(name, "netlink"))
		return nt_netlink_open(name, formats);
	/* A file's name may have a comma in it. */
	snprintf(path, sizeof(path), "%.*s", (int)strcspn(name, ","), name);
	if (!stat(path, &status) && S_ISCHR(status.st_mode))
		return open_character_device(name, path, formats);
	if (!strncmp(name, "/dev/", strlen("/dev/")) && access(name, F_OK))
		return nt_serial_open(name, formats);
	return nt_file_open(name, formats);
}
