// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* /dev/navttyN, and the tty behind it if this process has attached it. */
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "port.h"
#include "tty.h"

#define READ_SIZE	(3 * NAVTTY_RECORD_MAX)
#define UDEV_WAIT_MS	3000
#define UDEV_POLL_MS	10

struct device_source {
	struct nt_port_source port;
	struct nt_history *history;
	int tty_fd;		/* or -1 */
	bool drained;		/* the last read left nothing behind */
	size_t at;
	size_t end;
	u64 data[READ_SIZE / sizeof(u64)];
};

static enum nt_step refill(struct device_source *device)
{
	struct navtty_source *source = &device->port.source;
	ssize_t size;

	if (source->finishing)
		return NT_ENDED;
	/* This saves a read() for each frame. If more has come since, poll() says so. */
	if (device->drained) {
		device->drained = false;
		return NT_WAIT;
	}
	size = read(source->fd, device->data, sizeof(device->data));
	if (size < 0)
		return errno == EAGAIN ? NT_WAIT : nt_fail_errno("cannot read %s", source->name);
	device->at = 0;
	device->end = size;
	device->drained = size && size <= READ_SIZE - NAVTTY_RECORD_MAX;
	return size ? NT_GOT : NT_ENDED;
}

static enum nt_step device_next(struct navtty_source *source, struct navtty_record **record)
{
	struct device_source *device = (struct device_source *)source;
	const struct navtty_record_header *header;
	enum nt_step step = NT_GOT;

	if (device->port.line_waits)
		return nt_port_deliver_line(&device->port, record);
	if (device->at >= device->end)
		step = refill(device);
	if (step != NT_GOT)
		return step;
	header = (const void *)((const u8 *)device->data + device->at);
	step = nt_port_deliver(&device->port, device->history, header, device->end - device->at,
			       record);
	device->at = step == NT_GOT ? device->at + header->size : device->end;
	return step;
}

static ssize_t device_write(struct navtty_source *source, const void *bytes, size_t size)
{
	ssize_t taken = write(source->fd, bytes, size);

	/* The device could be opened for reading only. */
	if (taken < 0 && errno == EBADF)
		errno = EACCES;
	return taken;
}

static void device_release(struct navtty_source *source)
{
	struct device_source *device = (struct device_source *)source;
	int plain = N_TTY;

	if (device->tty_fd >= 0) {
		ioctl(device->tty_fd, TIOCSETD, &plain);
		ioctl(device->tty_fd, TIOCNXCL);
		close(device->tty_fd);
	}
	nt_history_free(device->history);
	nt_port_release(source);
}

static const struct nt_source_ops device_ops = {
	.next = device_next,
	.write = device_write,
	.select = nt_port_select,
	.set = nt_port_set,
	.describe = nt_port_describe,
	.release = device_release,
};

static struct device_source *new_device(const char *name)
{
	struct device_source *device = nt_source_new(sizeof(*device), &device_ops, name, NULL);

	if (!device)
		return NULL;
	device->tty_fd = -1;
	device->history = nt_history_new();
	return device->history ? device : (void *)nt_source_abandon(&device->port.source);
}

/* A new node is root's alone until udev has applied its rules, and giving up would remove it. */
static void wait_for_udev(const char *path)
{
	for (int waited_ms = 0; waited_ms < UDEV_WAIT_MS; waited_ms += UDEV_POLL_MS)
		if (!faccessat(AT_FDCWD, path, R_OK, AT_EACCESS) || poll(NULL, 0, UDEV_POLL_MS))
			return;
}

/* The formats are set first, so that no record from before then is read. */
static int open_port(struct device_source *device, u32 number, const char *formats)
{
	struct navtty_source *source = &device->port.source;
	char path[32];

	source->module_port = (int)number;
	if (formats && navtty_source_set_formats(source, formats))
		return -1;
	snprintf(path, sizeof(path), "/dev/navtty%u", number);
	if (device->tty_fd >= 0)
		wait_for_udev(path);
	source->fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
	if (source->fd < 0 && (errno == EACCES || errno == EPERM))
		source->fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (source->fd < 0)
		return nt_fail_errno("cannot open %s", path);
	if (!device->port.module)
		device->port.module = navtty_module_open();
	nt_port_fetch_line(&device->port);
	return nt_source_watch(source);
}

struct navtty_source *nt_device_open(const char *name, u32 number, const char *formats)
{
	struct device_source *device = new_device(name);

	if (device && open_port(device, number, formats))
		return nt_source_abandon(&device->port.source);
	return (struct navtty_source *)device;
}

/* A module parameter may have moved it. If it is not loaded, its usual number loads it. */
static int find_discipline(void)
{
	FILE *list = fopen("/proc/tty/ldiscs", "re");
	int number = NAVTTY_LDISC;
	char line[64];

	if (!list)
		return number;
	while (fgets(line, sizeof(line), list))
		if (!strncmp(line, "navtty ", strlen("navtty ")))
			number = (int)strtol(line + strlen("navtty "), NULL, 10);
	fclose(list);
	return number;
}

static int set_discipline(int fd, const char *path, u32 *number)
{
	int discipline = find_discipline();

	if (!ioctl(fd, TIOCSETD, &discipline)) {
		if (ioctl(fd, NAVTTY_IOC_GET_PORT, number))
			return nt_fail(EPROTONOSUPPORT, "line discipline %d is not navtty",
				       discipline);
		return 0;
	}
	if (errno == EPERM && !access("/sys/module/navtty", F_OK))
		return nt_fail(EPERM, "attaching %s needs CAP_NET_ADMIN", path);
	if (errno == ENOSPC)
		return nt_fail(ENOSPC, "cannot attach %s: the module's 64 ports are in use", path);
	if (errno == EINVAL || errno == EPERM || errno == ENOTTY)
		return nt_module_missing();
	return nt_fail_errno("cannot attach %s", path);
}

static int attach(struct device_source *device, const struct nt_tty_name *name, const char *formats)
{
	struct navtty_source *source = &device->port.source;
	struct navtty_line line;
	u32 number = 0;

	device->tty_fd = nt_tty_open(name, &line);
	if (device->tty_fd < 0)
		return -1;
	nt_tty_lower_batching(device->tty_fd, &line);
	if (set_discipline(device->tty_fd, name->path, &number))
		return -1;
	source->module_port = (int)number;
	if (line.batching == NAVTTY_BATCHING_FIFO &&
	    nt_port_set(source, NAVTTY_A_FIFO_TRIGGER, line.fifo_trigger))
		return -1;
	if (line.batching == NAVTTY_BATCHING_TIMER &&
	    nt_port_set(source, NAVTTY_A_TIMER_US, line.timer_us))
		return -1;
	return open_port(device, number, formats);
}

struct navtty_source *navtty_source_attach(const char *name, const char *formats)
{
	struct device_source *device;
	struct nt_selection selection;
	struct nt_tty_name parsed;

	if (nt_tty_parse(&parsed, name) || nt_select(&selection, formats))
		return NULL;
	if (parsed.hunt) {
		nt_fail(EINVAL, "a port is attached at a known baud rate: probe %s first",
			parsed.path);
		return NULL;
	}
	device = new_device(parsed.path);
	if (device && attach(device, &parsed, formats))
		return nt_source_abandon(&device->port.source);
	return (struct navtty_source *)device;
}
