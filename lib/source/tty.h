/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Opening a serial port: its name, its settings, and who else has it. */
#ifndef NAVTTY_LIB_SOURCE_TTY_H
#define NAVTTY_LIB_SOURCE_TTY_H

#include <limits.h>
#include <sys/types.h>

#include "core/base.h"

struct nt_tty_name {
	char path[PATH_MAX];
	struct navtty_line line;	/* what was not given is 0, and stays as it is */
	bool hunt;			/* the baud rate was given as "auto" */
};

/* "DEVICE[,BAUD[,8N1]]". It does not look at the device. */
int nt_tty_parse(struct nt_tty_name *parsed, const char *name);

/*
 * Returns a descriptor that is raw, non-blocking and exclusive, and fills in @line with
 * what the driver made of the settings. Fails with EBUSY and the holder's name.
 */
int nt_tty_open(const struct nt_tty_name *name, struct navtty_line *line);

/* Change the settings in @line that are not 0, and read all of them back. */
int nt_tty_configure(int fd, const char *path, struct navtty_line *line);

/* Have line errors read as the bytes 0xff 0 X, and 0xff itself as 0xff 0xff. */
int nt_tty_mark_errors(int fd);

/* Make the hardware hand bytes over as early as it can, and put what it does in @line. */
void nt_tty_lower_batching(int fd, struct navtty_line *line);

bool nt_tty_is_pty(int fd);

/*
 * Fail with EBUSY if another process has the device open, or in any case if it is @locked.
 * Only processes that this one may look into are seen.
 */
int nt_tty_check_holders(const char *path, dev_t device, bool locked);
bool nt_device_is_pty(dev_t device);

#endif /* NAVTTY_LIB_SOURCE_TTY_H */
