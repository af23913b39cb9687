/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What all kinds of source share. Each kind's structure starts with struct navtty_source. */
#ifndef NAVTTY_LIB_SOURCE_SOURCE_H
#define NAVTTY_LIB_SOURCE_SOURCE_H

#include "error.h"
#include "record.h"

#define NT_DIAGNOSIS_SAMPLE	8192
#define NT_REJECT_REASONS	(NAVTTY_REJECT_NOT_SELECTED + 1)

enum nt_step {
	NT_FAILED = -1,
	NT_ENDED = 0,
	NT_GOT = 1,
	NT_WAIT = 2,	/* for the source's descriptor or deadline */
};

/* Only @next and @release are required. @next does not block. */
struct nt_source_ops {
	enum nt_step (*next)(struct navtty_source *source, struct navtty_record **record);
	ssize_t (*write)(struct navtty_source *source, const void *bytes, size_t size);
	int (*select)(struct navtty_source *source, const char *formats,
		      const struct nt_selection *selection);
	int (*set)(struct navtty_source *source, int attribute, s64 value);
	void (*set_clock)(struct navtty_source *source, struct navtty_clock *clock);
	/* @name and @formats start as the source's own, and may be changed to the port's. */
	void (*describe)(struct navtty_source *source, int port, const char **name,
			 const char **formats);
	void (*release)(struct navtty_source *source);
};

struct navtty_source {
	const struct nt_source_ops *ops;
	char *name;
	char *formats;		/* NULL if none were given */
	int module_port;	/* or -1 */
	u16 port;
	bool finishing;

	int fd;			/* closed after @release */
	int epoll_fd;		/* holds @fd and @timer_fd; -1 for input that never waits */
	int timer_fd;
	s64 deadline_ns;	/* on CLOCK_MONOTONIC_RAW; 0 for none */
	s64 armed_ns;

	u64 file_size;		/* of a regular file */
	u64 file_position;
	struct navtty_line line;	/* baud is 0 unless this is a serial port */
	u64 counter[NAVTTY_COUNTER_MAX + 1];
	u64 rejected_bytes[NT_REJECT_REASONS];
	struct nt_buffer sample;	/* the first bytes, while no frame has come */
	struct nt_buffer diagnosis;
	char warning[256];
};

/* Which of a record's bytes has the record's time */
static inline unsigned int nt_reference_byte(const struct navtty_record *record)
{
	return record->format && !record->wrapper ? record->format->reference_byte : 0;
}

/* Allocate @size bytes that start with the source. navtty_source_close() undoes it. */
void *nt_source_new(size_t size, const struct nt_source_ops *ops, const char *name,
		    const char *formats);

/* Close a source that could not be opened, keeping errno. Returns NULL. */
struct navtty_source *nt_source_abandon(struct navtty_source *source);

/* Make the source a live one, which waits for its fd and its deadline. */
int nt_source_watch(struct navtty_source *source);

/* Whether a read of its fd would return at once */
bool nt_source_has_input(const struct navtty_source *source);

/* Keeps the first warning only. */
__printf(2, 3) void nt_source_warn(struct navtty_source *source, const char *format, ...);

struct navtty_source *nt_file_open(const char *name, const char *formats);
struct navtty_source *nt_serial_open(const char *name, const char *formats);
struct navtty_source *nt_socket_open(const char *name, const char *formats);
struct navtty_source *nt_device_open(const char *name, u32 number, const char *formats);
struct navtty_source *nt_netlink_open(const char *name, const char *formats);
struct navtty_source *nt_daemon_source_open(const char *name, const char *formats);

#endif /* NAVTTY_LIB_SOURCE_SOURCE_H */
