// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finds the process that has a tty open. Two readers of one tty take bytes from each other. */
#include <dirent.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "error.h"
#include "tty.h"

#define PTMX		makedev(TTYAUX_MAJOR, 2)
#define VALUE_SIZE	64

bool nt_device_is_pty(dev_t device)
{
	return major(device) >= UNIX98_PTY_SLAVE_MAJOR &&
	       major(device) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

/* The value of the line "@key\tVALUE" in /proc/@pid/@file, or "" */
static const char *read_value(long pid, const char *file, const char *key, char value[VALUE_SIZE])
{
	size_t length = strlen(key);
	char text[PATH_MAX];
	FILE *stream;

	value[0] = '\0';
	snprintf(text, sizeof(text), "/proc/%ld/%s", pid, file);
	stream = fopen(text, "re");
	if (!stream)
		return value;
	while (!value[0] && fgets(text, sizeof(text), stream))
		if (!strncmp(text, key, length) && text[length] == '\t')
			snprintf(value, VALUE_SIZE, "%.*s", (int)strcspn(text + length + 1, "\n"),
				 text + length + 1);
	fclose(stream);
	return value;
}

static bool is_ancestor(long pid)
{
	char value[VALUE_SIZE];
	long parent = getppid();

	while (parent > 0 && parent != pid)
		parent = strtol(read_value(parent, "status", "PPid:", value), NULL, 10);
	return parent == pid;
}

static bool is_master_of(long pid, const char *fd_name, dev_t device)
{
	char file[NAME_MAX + 16], value[VALUE_SIZE];

	snprintf(file, sizeof(file), "fdinfo/%s", fd_name);
	read_value(pid, file, "tty-index:", value);
	return value[0] && strtoul(value, NULL, 10) == minor(device);
}

/* Whoever provides a pty commonly keeps its slave open too, without reading from it. */
static bool holds(long pid, dev_t device, bool spare_provider)
{
	bool found = false, provides = false;
	const struct dirent *entry;
	char path[32];
	DIR *fds;

	snprintf(path, sizeof(path), "/proc/%ld/fd", pid);
	fds = opendir(path);
	if (!fds)
		return false;
	while ((entry = readdir(fds))) {
		char start[sizeof("/dev/") - 1];
		struct stat status;

		/* Looking at just any open file could hang on a dead network mount. */
		if (readlinkat(dirfd(fds), entry->d_name, start, sizeof(start)) != sizeof(start) ||
		    memcmp(start, "/dev/", sizeof(start)) != 0 ||
		    fstatat(dirfd(fds), entry->d_name, &status, 0) || !S_ISCHR(status.st_mode))
			continue;
		found |= status.st_rdev == device;
		provides |= status.st_rdev == PTMX && is_master_of(pid, entry->d_name, device);
	}
	closedir(fds);
	return found && !(spare_provider && (provides || is_ancestor(pid)));
}

static long find_holder(dev_t device, bool spare_provider)
{
	DIR *processes = opendir("/proc");
	const struct dirent *entry;
	long holder = 0;

	if (!processes)
		return 0;
	while (!holder && (entry = readdir(processes))) {
		long pid = strtol(entry->d_name, NULL, 10);

		if (pid > 0 && pid != getpid() && holds(pid, device, spare_provider))
			holder = pid;
	}
	closedir(processes);
	return holder;
}

int nt_tty_check_holders(const char *path, dev_t device, bool locked)
{
	long holder = find_holder(device, nt_device_is_pty(device));
	char name[VALUE_SIZE];

	if (!holder && locked)
		holder = find_holder(device, false);
	if (holder)
		return nt_fail(EBUSY, "%s is held by %s (process %ld)", path,
			       read_value(holder, "status", "Name:", name), holder);
	if (locked)
		return nt_fail(EBUSY, "%s is held by this process or by another user's", path);
	return 0;
}
