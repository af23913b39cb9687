/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One copy of a recording: its files, their rotation, and what a failing disk has lost. */
#ifndef NAVTTY_LIB_RECORDING_DISK_H
#define NAVTTY_LIB_RECORDING_DISK_H

#include <limits.h>
#include <pcap/pcap.h>

#include "queue.h"

#define NT_FAULT_SIZE	512

struct nt_rotation {
	s64 period_ns;
	u64 bytes;
};

struct nt_disk {
	char *path;		/* as the user gave it */
	char *stem;		/* of the files' names if there are many, else NULL */
	bool is_stream;		/* a pipe or a device, which cannot be cut back or opened again */
	struct nt_rotation rotation;

	pcap_t *pcap;
	pcap_dumper_t *dumper;	/* NULL between files */
	char file[PATH_MAX];
	bool has_preamble;
	s64 period;		/* the file's time, in periods */
	u64 size;
	u64 flushed_size;	/* whole packets that the kernel has taken */
	s64 synced_ns;
	s64 named_s;		/* the time in the last name, and how many have had it */
	unsigned int serial;

	struct nt_buffer preamble;	/* entries that each file starts with */
	struct nt_ledger lost;
	s64 retry_ns;
	char fault[NT_FAULT_SIZE];	/* empty while all is well */
};

/* Release the disk whether this fails or not. */
int nt_disk_open(struct nt_disk *disk, const char *path, struct nt_rotation rotation);
void nt_disk_release(struct nt_disk *disk);

/* Write or count as lost a run of entries, which may be empty. The @last always tries. */
void nt_disk_write(struct nt_disk *disk, const struct nt_buffer *entries, bool last);

#endif /* NAVTTY_LIB_RECORDING_DISK_H */
