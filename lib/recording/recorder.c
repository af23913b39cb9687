// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Each copy of a recording has a queue and a thread, so that a disk delays only itself. */
#include <stdlib.h>

#include "disk.h"
#include "host_time.h"
#include "layout_file.h"
#include "thread.h"

#define COPIES_MAX	2
#define QUEUE_MAX	(16 * 1024 * 1024ULL)
/* This much wakes the thread, and is all that a patient writer uses. */
#define QUEUE_PROMPT	(256 * 1024ULL)
#define WRITE_EVERY_NS	(200 * NSEC_PER_MSEC)

struct copy {
	pthread_t thread;
	struct nt_disk disk;		/* the thread's own */

	pthread_mutex_t lock;		/* for the rest; never held while writing */
	pthread_cond_t changed;
	struct nt_buffer queue;
	struct nt_ledger overflow;
	bool closing;
	char fault[NT_FAULT_SIZE];
};

struct navtty_recorder {
	struct copy copies[COPIES_MAX];
	size_t copy_count;
	struct nt_rotation rotation;
	bool patient;
	struct nt_buffer pending;	/* entries; descriptions wait here for a record's time */
	s64 utc_offset_ns;		/* the last record's UTC, less the host's at that time */
	char fault[NT_FAULT_SIZE];
};

/* Swap the queue for the empty @batch when it is time. Returns whether that was the last. */
static bool take_batch(struct copy *copy, struct nt_buffer *batch)
{
	struct timespec until = nt_ns_to_timespec(nt_read_clock(CLOCK_MONOTONIC) + WRITE_EVERY_NS);
	struct nt_buffer empty = *batch;
	bool last;

	pthread_mutex_lock(&copy->lock);
	memcpy(copy->fault, copy->disk.fault, sizeof(copy->fault));
	while (!copy->closing && copy->queue.size < QUEUE_PROMPT &&
	       !pthread_cond_clockwait(&copy->changed, &copy->lock, CLOCK_MONOTONIC, &until))
		continue;
	*batch = copy->queue;
	copy->queue = empty;
	last = copy->closing;
	pthread_cond_broadcast(&copy->changed);
	pthread_mutex_unlock(&copy->lock);
	return last;
}

static void *write_batches(void *argument)
{
	struct copy *copy = argument;
	struct nt_buffer batch = {};
	bool last;

	/* The creator may be a real-time thread, which a busy writer must not hold up. */
	pthread_setschedparam(pthread_self(), SCHED_OTHER, &(struct sched_param){});
	do {
		last = take_batch(copy, &batch);
		nt_disk_write(&copy->disk, &batch, last);
		if (last || batch.capacity > 4 * QUEUE_PROMPT)
			nt_buffer_release(&batch);
		nt_buffer_clear(&batch);
	} while (!last);
	return NULL;
}

static void mark_overflow(struct copy *copy, s64 time_ns)
{
	nt_ledger_to_entries(&copy->overflow, time_ns, &copy->queue);
	nt_buffer_clear(&copy->overflow.accounts);
}

static void enqueue(struct copy *copy, const struct nt_queued *entry, bool patient)
{
	/* Settings have room of their own, since later records mean less without them. */
	u64 limit = nt_queued_is_state(entry) ? QUEUE_MAX + QUEUE_PROMPT : QUEUE_MAX;
	size_t size;

	pthread_mutex_lock(&copy->lock);
	while (patient && copy->queue.size >= QUEUE_PROMPT)
		pthread_cond_wait(&copy->changed, &copy->lock);
	size = copy->queue.size;
	if (size < QUEUE_MAX)
		mark_overflow(copy, entry->time_ns);
	if (size < limit)
		nt_buffer_add(&copy->queue, entry, nt_queued_span(entry));
	if (size >= limit || copy->queue.failed)
		nt_ledger_add(&copy->overflow, entry);
	copy->queue.failed = false;
	if (size < QUEUE_PROMPT && copy->queue.size >= QUEUE_PROMPT)
		pthread_cond_broadcast(&copy->changed);
	pthread_mutex_unlock(&copy->lock);
}

static void send_pending(struct navtty_recorder *recorder, s64 time_ns)
{
	struct nt_buffer *pending = &recorder->pending;

	for (size_t at = 0; at < pending->size; at += nt_queued_span(nt_queue_at(pending, at))) {
		struct nt_queued *entry = (struct nt_queued *)(pending->data + at);

		entry->time_ns = time_ns;
		for (size_t i = 0; i < recorder->copy_count; i++)
			enqueue(&recorder->copies[i], entry, recorder->patient);
	}
	nt_buffer_clear(pending);
}

/* What has no UTC of its own is placed beside the last record that had. */
static s64 time_now_ns(const struct navtty_recorder *recorder)
{
	return max(nt_read_clock(CLOCK_REALTIME) + recorder->utc_offset_ns, 0LL);
}

static s64 time_of_ns(struct navtty_recorder *recorder, const struct navtty_record_header *header)
{
	if (!header->clock_state || header->utc_ns < 0 || header->utc_ns / NSEC_PER_SEC > U32_MAX)
		return time_now_ns(recorder);
	recorder->utc_offset_ns = header->utc_ns - nt_read_clock(CLOCK_REALTIME);
	return header->utc_ns;
}

static int check_port(int port)
{
	return port < 0 || port > USHRT_MAX ? nt_fail(ERANGE, "there can be no port %d", port) : 0;
}

struct navtty_recorder *navtty_recorder_new(void)
{
	return nt_zalloc(sizeof(struct navtty_recorder));
}

void navtty_recorder_set_rotation(struct navtty_recorder *recorder, unsigned int seconds,
				  uint64_t bytes)
{
	recorder->rotation = (struct nt_rotation){ (s64)seconds * NSEC_PER_SEC, bytes };
}

void navtty_recorder_set_patient(struct navtty_recorder *recorder, bool patient)
{
	recorder->patient = patient;
}

int navtty_recorder_add_path(struct navtty_recorder *recorder, const char *path)
{
	struct copy *copy = recorder->copies + recorder->copy_count;
	int error_number;

	if (recorder->copy_count == COPIES_MAX)
		return nt_fail(EINVAL, "a recording has at most %d copies", COPIES_MAX);
	if (recorder->copy_count && !strcmp(path, recorder->copies[0].disk.path))
		return nt_fail(EINVAL, "both copies of the recording would go to %s", path);
	*copy = (struct copy){
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.changed = PTHREAD_COND_INITIALIZER,
	};
	if (!nt_disk_open(&copy->disk, path, recorder->rotation) &&
	    !nt_thread_start(&copy->thread, write_batches, copy)) {
		recorder->copy_count++;
		return 0;
	}
	error_number = errno;
	nt_disk_release(&copy->disk);
	errno = error_number;
	return -1;
}

int navtty_recorder_describe_port(struct navtty_recorder *recorder, int port, const char *name,
				  const char *formats)
{
	struct nt_expansion expansion = {};
	int result = check_port(port) ?: nt_expand_layout(&expansion, formats ?: "auto");

	if (!result)
		result = nt_queue_add_port(&recorder->pending, 0, port, name, expansion.text);
	nt_expansion_release(&expansion);
	return result;
}

int navtty_recorder_write(struct navtty_recorder *recorder, int port,
			  const struct navtty_record *record)
{
	s64 time_ns = time_of_ns(recorder, &record->header);

	port = port == -1 ? record->header.port : port;
	if (check_port(port) || nt_queue_add_record(&recorder->pending, time_ns, port, record))
		return -1;
	send_pending(recorder, time_ns);
	return 0;
}

int navtty_recorder_write_event(struct navtty_recorder *recorder, int port, int type,
				const void *event, size_t size)
{
	s64 time_ns = time_now_ns(recorder);

	if (type < NAVTTY_RECORD_LOSS || type > NAVTTY_RECORD_LINE || size > NT_EVENT_MAX)
		return nt_fail(EINVAL, "there is no event of type %d and %zu bytes", type, size);
	if (check_port(port) ||
	    nt_queue_add_event(&recorder->pending, time_ns, port, type, event, size))
		return -1;
	send_pending(recorder, time_ns);
	return 0;
}

const char *navtty_recorder_get_fault(struct navtty_recorder *recorder)
{
	recorder->fault[0] = '\0';
	for (size_t i = 0; i < recorder->copy_count && !recorder->fault[0]; i++) {
		struct copy *copy = &recorder->copies[i];

		pthread_mutex_lock(&copy->lock);
		if (copy->fault[0])
			memcpy(recorder->fault, copy->fault, sizeof(recorder->fault));
		else if (copy->overflow.accounts.size)
			snprintf(recorder->fault, sizeof(recorder->fault),
				 "%.400s does not keep up with the input", copy->disk.path);
		pthread_mutex_unlock(&copy->lock);
	}
	return recorder->fault[0] ? recorder->fault : NULL;
}

static int close_copy(struct copy *copy, s64 time_ns)
{
	unsigned long long lost;
	int result = 0;

	pthread_mutex_lock(&copy->lock);
	mark_overflow(copy, time_ns);
	copy->closing = true;
	pthread_cond_broadcast(&copy->changed);
	pthread_mutex_unlock(&copy->lock);
	pthread_join(copy->thread, NULL);

	lost = copy->overflow.total_records + copy->disk.lost.total_records;
	if (lost || copy->disk.fault[0])
		result = nt_fail(EIO, "%llu records are missing from %s%s%s", lost, copy->disk.path,
				 copy->disk.fault[0] ? ": " : "", copy->disk.fault);
	nt_disk_release(&copy->disk);
	nt_buffer_release(&copy->queue);
	nt_buffer_release(&copy->overflow.accounts);
	return result;
}

int navtty_recorder_close(struct navtty_recorder *recorder)
{
	int result = 0;

	if (!recorder)
		return 0;
	send_pending(recorder, time_now_ns(recorder));
	for (size_t i = 0; i < recorder->copy_count; i++)
		result |= close_copy(&recorder->copies[i], time_now_ns(recorder));
	nt_buffer_release(&recorder->pending);
	free(recorder);
	if (result)
		errno = EIO;
	return result;
}
