// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Packets are flushed in runs. A run that fails is cut off the file again and counted
 * as lost, so a file always ends with a whole packet and every gap is accounted for.
 */
#include <fcntl.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "disk.h"
#include "error.h"
#include "host_time.h"

#define SUFFIX			".pcap"
#define RUN_SIZE		(64 * 1024ULL)
#define SYNC_NS			NSEC_PER_SEC
#define RETRY_NS		NSEC_PER_SEC
#define SERIAL_MAX		9999

static int start_dumper(struct nt_disk *disk, int fd)
{
	FILE *stream = fd < 0 ? NULL : fdopen(fd, "w");

	if (!stream) {
		nt_fail_errno("cannot create %s", disk->file);
		if (fd >= 0)
			close(fd);
		return -1;
	}
	disk->dumper = pcap_dump_fopen(disk->pcap, stream);
	if (!disk->dumper)
		return nt_fail(EIO, "cannot write %s: %s", disk->file, pcap_geterr(disk->pcap));
	disk->size = NT_PCAP_FILE_HEADER_SIZE;
	disk->flushed_size = 0;
	return 0;
}

static int open_next_file(struct nt_disk *disk, s64 time_ns)
{
	time_t seconds = time_ns / NSEC_PER_SEC;
	char stamp[32];
	struct tm date;
	int fd;

	strftime(stamp, sizeof(stamp), "%Y%m%dT%H%M%SZ", gmtime_r(&seconds, &date));
	if (seconds != disk->named_s)
		disk->serial = 0;
	disk->named_s = seconds;
	do {
		snprintf(disk->file, sizeof(disk->file), "%s-%s-%04u" SUFFIX, disk->stem, stamp,
			 disk->serial++);
		fd = open(disk->file, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	} while (fd < 0 && errno == EEXIST && disk->serial <= SERIAL_MAX);
	if (disk->rotation.period_ns)
		disk->period = time_ns / disk->rotation.period_ns;
	return start_dumper(disk, fd);
}

/* Whoever made room on the disk may have moved or emptied the file. */
static int reopen_only_file(struct nt_disk *disk)
{
	struct stat status = {};
	int fd;

	disk->dumper = pcap_dump_open_append(disk->pcap, disk->file);
	if (!disk->dumper)
		return nt_fail(EIO, "cannot go on with %s", pcap_geterr(disk->pcap));
	fd = fileno(pcap_dump_file(disk->dumper));
	if (fcntl(fd, F_SETFD, FD_CLOEXEC) || fstat(fd, &status))
		return nt_fail_errno("cannot go on with %s", disk->file);
	disk->flushed_size = status.st_size;
	disk->size = max_t(u64, disk->flushed_size, NT_PCAP_FILE_HEADER_SIZE);
	return 0;
}

static void close_file(struct nt_disk *disk)
{
	if (disk->dumper)
		pcap_dump_close(disk->dumper);
	disk->dumper = NULL;
	disk->has_preamble = false;
}

static int sync_file(const struct nt_disk *disk, int fd)
{
	struct stat status;

	if ((fdatasync(fd) && errno != EINVAL) || fstat(fd, &status))
		return nt_fail_errno("cannot write %s", disk->file);
	if (!status.st_nlink && access(disk->file, F_OK))
		return nt_fail(ENOENT, "%s was deleted", disk->file);
	return 0;
}

static int flush(struct nt_disk *disk, bool to_the_medium)
{
	FILE *stream = pcap_dump_file(disk->dumper);
	s64 now_ns = navtty_now_ns();

	if (ferror(stream) || pcap_dump_flush(disk->dumper))
		return nt_fail_errno("cannot write %s", disk->file);
	if (!disk->is_stream && (to_the_medium || now_ns - disk->synced_ns >= SYNC_NS)) {
		disk->synced_ns = now_ns;
		if (sync_file(disk, fileno(stream)))
			return -1;
	}
	disk->flushed_size = disk->size;
	return 0;
}

static void give_up_file(struct nt_disk *disk)
{
	FILE *stream;

	snprintf(disk->fault, sizeof(disk->fault), "%s", navtty_last_error());
	disk->retry_ns = navtty_now_ns() + RETRY_NS;
	if (!disk->dumper)
		return;
	stream = pcap_dump_file(disk->dumper);
	__fpurge(stream);
	if (disk->stem && !disk->flushed_size)
		unlink(disk->file);
	else if (!disk->is_stream && ftruncate(fileno(stream), (off_t)disk->flushed_size))
		disk->is_stream = !disk->stem;	/* what followed half a packet could not be read */
	close_file(disk);
}

static void dump(struct nt_disk *disk, const struct nt_queued *entry, s64 time_ns)
{
	struct pcap_pkthdr header = {
		.ts = { .tv_sec = time_ns / NSEC_PER_SEC, .tv_usec = time_ns % NSEC_PER_SEC },
		.caplen = entry->size,
		.len = entry->size,
	};

	pcap_dump((u_char *)disk->dumper, &header, (const u_char *)(entry + 1));
	disk->size += NT_PCAP_PACKET_HEADER_SIZE + entry->size;
}

static void dump_all(struct nt_disk *disk, const struct nt_buffer *entries, s64 time_ns)
{
	for (size_t at = 0; at < entries->size; at += nt_queued_span(nt_queue_at(entries, at)))
		dump(disk, nt_queue_at(entries, at), time_ns);
}

/* Have a file open that says how things stand and what was lost before @time_ns. */
static int prepare_file(struct nt_disk *disk, s64 time_ns)
{
	struct nt_buffer losses = {};

	if (disk->has_preamble)
		return 0;
	if (!disk->dumper && (disk->stem ? open_next_file(disk, time_ns) : reopen_only_file(disk)))
		return -1;
	nt_ledger_to_entries(&disk->lost, time_ns, &losses);
	dump_all(disk, &disk->preamble, time_ns);
	dump_all(disk, &losses, time_ns);
	nt_buffer_release(&losses);
	disk->has_preamble = true;
	return 0;
}

static void remember_state(struct nt_disk *disk, const struct nt_queued *entry)
{
	struct nt_buffer *preamble = &disk->preamble;

	for (size_t at = 0; at < preamble->size;) {
		const struct nt_queued *old = nt_queue_at(preamble, at);
		size_t span = nt_queued_span(old);

		if (old->kind == entry->kind &&
		    (old->port == entry->port || entry->kind == NAVTTY_RECORD_CLOCK)) {
			preamble->size -= span;
			memmove(preamble->data + at, preamble->data + at + span,
				preamble->size - at);
		} else {
			at += span;
		}
	}
	nt_buffer_add(preamble, entry, nt_queued_span(entry));
}

/* Ports are not in step, so the period before the file's does not count as a step back. */
static bool is_due_to_rotate(const struct nt_disk *disk, const struct nt_queued *entry)
{
	const struct nt_rotation *rotation = &disk->rotation;
	s64 period = rotation->period_ns ? entry->time_ns / rotation->period_ns : disk->period;

	if (!disk->stem || !disk->dumper)
		return false;
	return period > disk->period || period < disk->period - 1 ||
	       (rotation->bytes &&
		disk->size + NT_PCAP_PACKET_HEADER_SIZE + entry->size > rotation->bytes);
}

/* Write the entries from @start on that fit one run and one file; @end is where they stop. */
static int write_run(struct nt_disk *disk, const struct nt_buffer *entries, size_t start,
		     size_t *end)
{
	const struct nt_queued *entry = nt_queue_at(entries, start);

	*end = start;
	if (is_due_to_rotate(disk, entry)) {
		if (flush(disk, true))
			return -1;
		close_file(disk);
	}
	if (prepare_file(disk, entry->time_ns))
		return -1;
	do {
		dump(disk, entry, entry->time_ns);
		if (nt_queued_is_state(entry))
			remember_state(disk, entry);
		*end += nt_queued_span(entry);
		entry = nt_queue_at(entries, *end);
	} while (*end < entries->size && disk->size - disk->flushed_size < RUN_SIZE &&
		 !is_due_to_rotate(disk, entry) && !ferror(pcap_dump_file(disk->dumper)));
	return flush(disk, false);
}

static void lose(struct nt_disk *disk, const struct nt_buffer *entries, size_t at)
{
	for (; at < entries->size; at += nt_queued_span(nt_queue_at(entries, at))) {
		const struct nt_queued *entry = nt_queue_at(entries, at);

		if (nt_queued_is_state(entry))
			remember_state(disk, entry);
		nt_ledger_add(&disk->lost, entry);
	}
}

static void mark_sound(struct nt_disk *disk)
{
	nt_buffer_clear(&disk->lost.accounts);
	disk->fault[0] = '\0';
}

/* Without entries to write, what is left is to sync, or at the end to mark an open gap. */
static int settle(struct nt_disk *disk, bool last)
{
	if (last && disk->fault[0] && prepare_file(disk, nt_read_clock(CLOCK_REALTIME)))
		return -1;
	return disk->dumper ? flush(disk, last) : 0;
}

void nt_disk_write(struct nt_disk *disk, const struct nt_buffer *entries, bool last)
{
	bool resting = disk->fault[0] &&
		       (disk->is_stream || (!last && navtty_now_ns() < disk->retry_ns));
	size_t at = 0, end;

	while (!resting && at < entries->size) {
		resting = write_run(disk, entries, at, &end);
		if (resting) {
			give_up_file(disk);
		} else {
			mark_sound(disk);
			at = end;
		}
	}
	lose(disk, entries, at);
	if (!resting && (last || !entries->size) && settle(disk, last))
		give_up_file(disk);
}

static int name_files(struct nt_disk *disk, bool in_directory)
{
	const char *path = disk->path;
	const char *slash = strrchr(path, '/');
	size_t length = strlen(path);
	char directory[PATH_MAX];

	if (in_directory || !slash)
		snprintf(directory, sizeof(directory), "%s", in_directory ? path : ".");
	else
		snprintf(directory, sizeof(directory), "%.*s", (int)(slash + 1 - path), path);
	if (access(directory, W_OK | X_OK))
		return nt_fail_errno("cannot record in %s", directory);
	if (in_directory)
		length -= path[length - 1] == '/';
	else if (length > strlen(SUFFIX) && !strcmp(path + length - strlen(SUFFIX), SUFFIX))
		length -= strlen(SUFFIX);
	if (asprintf(&disk->stem, "%.*s%s", (int)length, path, in_directory ? "/navtty" : "") >= 0)
		return 0;
	disk->stem = NULL;
	return nt_fail(ENOMEM, "out of memory");
}

static int open_path(struct nt_disk *disk)
{
	bool rotates = disk->rotation.period_ns || disk->rotation.bytes;
	bool is_output = !strcmp(disk->path, "-");
	struct stat status = {};
	bool exists;

	if (disk->path[strlen(disk->path) - 1] == '/' && mkdir(disk->path, 0777) && errno != EEXIST)
		return nt_fail_errno("cannot create %s", disk->path);
	exists = !is_output && !stat(disk->path, &status);
	disk->is_stream = is_output || S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode);
	if (disk->is_stream && rotates)
		return nt_fail(EINVAL, "only files can be rotated, and %s is none", disk->path);
	if (S_ISDIR(status.st_mode) || rotates)
		return name_files(disk, S_ISDIR(status.st_mode));
	if (exists && !disk->is_stream && (status.st_size || !S_ISREG(status.st_mode)))
		return nt_fail(EEXIST, "%s exists, and a recording overwrites nothing", disk->path);
	snprintf(disk->file, sizeof(disk->file), "%s", is_output ? "standard output" : disk->path);
	if (is_output)
		return start_dumper(disk, fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
	return start_dumper(disk, open(disk->path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666));
}

int nt_disk_open(struct nt_disk *disk, const char *path, struct nt_rotation rotation)
{
	*disk = (struct nt_disk){ .rotation = rotation, .path = strdup(path) };
	disk->pcap = pcap_open_dead_with_tstamp_precision(NT_RECORDING_LINK_TYPE, NT_PACKET_MAX,
							  PCAP_TSTAMP_PRECISION_NANO);
	if (!disk->path || !disk->pcap)
		return nt_fail(ENOMEM, "out of memory");
	if (!path[0] || strlen(path) > PATH_MAX - 64)
		return nt_fail(EINVAL, "the path of a recording is empty or too long");
	return open_path(disk);
}

void nt_disk_release(struct nt_disk *disk)
{
	close_file(disk);
	if (disk->pcap)
		pcap_close(disk->pcap);
	nt_buffer_release(&disk->preamble);
	nt_buffer_release(&disk->lost.accounts);
	free(disk->stem);
	free(disk->path);
}
