// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The part of a source that is the same for every kind: waiting, counting and settings. */
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "host_time.h"
#include "source.h"

void *nt_source_new(size_t size, const struct nt_source_ops *ops, const char *name,
		    const char *formats)
{
	struct navtty_source *source = nt_zalloc(size);

	if (!source)
		return NULL;
	source->ops = ops;
	source->module_port = -1;
	source->fd = -1;
	source->epoll_fd = -1;
	source->timer_fd = -1;
	source->name = strdup(name);
	source->formats = formats ? strdup(formats) : NULL;
	if (source->name && (source->formats || !formats))
		return source;
	free(source->name);
	free(source->formats);
	free(source);
	nt_fail(ENOMEM, "out of memory");
	return NULL;
}

void navtty_source_close(struct navtty_source *source)
{
	if (!source)
		return;
	source->ops->release(source);
	if (source->fd >= 0)
		close(source->fd);
	if (source->epoll_fd >= 0)
		close(source->epoll_fd);
	if (source->timer_fd >= 0)
		close(source->timer_fd);
	nt_buffer_release(&source->sample);
	nt_buffer_release(&source->diagnosis);
	free(source->name);
	free(source->formats);
	free(source);
}

struct navtty_source *nt_source_abandon(struct navtty_source *source)
{
	int error_number = errno;

	navtty_source_close(source);
	errno = error_number;
	return NULL;
}

int nt_source_watch(struct navtty_source *source)
{
	struct epoll_event event = { .events = EPOLLIN };

	source->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
	source->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
	if (source->epoll_fd < 0 || source->timer_fd < 0 ||
	    epoll_ctl(source->epoll_fd, EPOLL_CTL_ADD, source->timer_fd, &event) ||
	    epoll_ctl(source->epoll_fd, EPOLL_CTL_ADD, source->fd, &event))
		return nt_fail_errno("cannot wait for %s", source->name);
	return 0;
}

bool nt_source_has_input(const struct navtty_source *source)
{
	struct pollfd pollfd = { .fd = source->fd, .events = POLLIN };

	return !navtty_source_is_live(source) || poll(&pollfd, 1, 0) > 0;
}

/* Setting the timer also clears an expiry, so one that came a little early is set again. */
static void arm_timer(struct navtty_source *source, s64 now_ns)
{
	struct itimerspec timer = {};

	if (!source->deadline_ns && !source->armed_ns)
		return;
	if (source->deadline_ns)
		timer.it_value = nt_ns_to_timespec(max(source->deadline_ns - now_ns, 1LL));
	timerfd_settime(source->timer_fd, 0, &timer, NULL);
	source->armed_ns = source->deadline_ns;
}

/* @give_up_ns starts as 0, so that a read that need not wait does not read the clock. */
static int wait_for_input(struct navtty_source *source, int timeout_ms, s64 *give_up_ns)
{
	struct pollfd pollfd = { .fd = navtty_source_get_fd(source), .events = POLLIN };
	s64 now_ns = navtty_now_ns();
	struct timespec left;

	arm_timer(source, now_ns);
	if (!*give_up_ns)
		*give_up_ns = now_ns + (s64)timeout_ms * NSEC_PER_MSEC;
	if (timeout_ms >= 0 && now_ns >= *give_up_ns)
		return nt_fail(EAGAIN, "no record has come yet");
	left = nt_ns_to_timespec(*give_up_ns - now_ns);
	if (ppoll(&pollfd, 1, timeout_ms < 0 ? NULL : &left, NULL) < 0)
		return nt_fail_errno("waiting for %s", source->name);
	return 0;
}

static void count_rejected(struct navtty_source *source, const struct navtty_record *record)
{
	const struct navtty_record_header *header = &record->header;

	source->counter[NAVTTY_COUNTER_REJECTED_BYTES] += header->raw_size;
	if (header->reject_reason < NT_REJECT_REASONS)
		source->rejected_bytes[header->reject_reason] += header->raw_size;
	if (header->reject_reason == NAVTTY_REJECT_CHECKSUM)
		source->counter[NAVTTY_COUNTER_CHECKSUM_ERRORS]++;
	if (!source->counter[NAVTTY_COUNTER_FRAMES] && source->sample.size < NT_DIAGNOSIS_SAMPLE)
		nt_buffer_add(&source->sample, record->raw, header->raw_size);
}

static void count(struct navtty_source *source, const struct navtty_record *record)
{
	const struct navtty_loss *loss = (const void *)record->event;

	source->counter[NAVTTY_COUNTER_RX_BYTES] += record->header.raw_size;
	if (likely(record->header.type == NAVTTY_RECORD_FRAME))
		source->counter[NAVTTY_COUNTER_FRAMES]++;
	else if (record->header.type == NAVTTY_RECORD_REJECTED)
		count_rejected(source, record);
	else if (record->header.type == NAVTTY_RECORD_LOSS)
		source->counter[NAVTTY_COUNTER_LOST_RECORDS] += loss->records;
}

int navtty_source_read(struct navtty_source *source, const struct navtty_record **record,
		       int timeout_ms)
{
	s64 give_up_ns = 0;

	for (;;) {
		struct navtty_record *next;
		enum nt_step step = source->ops->next(source, &next);

		if (likely(step == NT_GOT)) {
			count(source, next);
			*record = next;
		}
		if (likely(step != NT_WAIT))
			return step;
		if (wait_for_input(source, timeout_ms, &give_up_ns))
			return -1;
	}
}

int navtty_source_get_fd(const struct navtty_source *source)
{
	return source->epoll_fd >= 0 ? source->epoll_fd : source->fd;
}

void navtty_source_finish(struct navtty_source *source)
{
	source->finishing = true;
}

ssize_t navtty_source_write(struct navtty_source *source, const void *bytes, size_t size)
{
	ssize_t taken;

	if (!source->ops->write)
		return nt_fail(EOPNOTSUPP, "nothing can be sent to %s", source->name);
	taken = source->ops->write(source, bytes, size);
	if (taken < 0 && errno == EAGAIN)
		return 0;
	if (taken < 0)
		return nt_fail_errno("cannot send to %s", source->name);
	source->counter[NAVTTY_COUNTER_TX_BYTES] += taken;
	return taken;
}

int navtty_source_set_formats(struct navtty_source *source, const char *formats)
{
	struct nt_selection selection;
	char *copy;

	formats = formats ?: "auto";
	if (nt_select(&selection, formats))
		return -1;
	if (!source->ops->select)
		return nt_fail(EOPNOTSUPP, "the formats of %s cannot be changed", source->name);
	copy = strdup(formats);
	if (!copy)
		return nt_fail(ENOMEM, "out of memory");
	if (source->ops->select(source, copy, &selection)) {
		free(copy);
		return -1;
	}
	free(source->formats);
	source->formats = copy;
	return 0;
}

int navtty_source_set(struct navtty_source *source, int attribute, int64_t value)
{
	if (attribute == NAVTTY_A_PORT && source->module_port < 0) {
		if (value < 0 || value > USHRT_MAX)
			return nt_fail(ERANGE, "a port's number is 0 to %d", USHRT_MAX);
		source->port = value;
		return 0;
	}
	if (!source->ops->set)
		return nt_fail(EOPNOTSUPP, "%s has no such setting", source->name);
	return source->ops->set(source, attribute, value);
}

void navtty_source_set_clock(struct navtty_source *source, struct navtty_clock *clock)
{
	if (source->ops->set_clock)
		source->ops->set_clock(source, clock);
}

int navtty_source_get_port(const struct navtty_source *source)
{
	return source->module_port;
}

bool navtty_source_is_live(const struct navtty_source *source)
{
	return source->epoll_fd >= 0;
}

double navtty_source_get_progress(const struct navtty_source *source)
{
	if (!source->file_size)
		return -1;
	return (double)min(source->file_position, source->file_size) / (double)source->file_size;
}

const struct navtty_line *navtty_source_get_line(const struct navtty_source *source)
{
	return source->line.baud ? &source->line : NULL;
}

const char *navtty_source_get_name(struct navtty_source *source, int port)
{
	const char *name = source->name, *formats = source->formats;

	if (port >= 0 && source->ops->describe)
		source->ops->describe(source, port, &name, &formats);
	return name;
}

const char *navtty_source_get_formats(struct navtty_source *source, int port)
{
	const char *name = source->name, *formats = source->formats;

	if (port >= 0 && source->ops->describe)
		source->ops->describe(source, port, &name, &formats);
	return formats ?: "auto";
}

uint64_t navtty_source_get_counter(const struct navtty_source *source, int counter)
{
	return counter >= 0 && counter <= NAVTTY_COUNTER_MAX ? source->counter[counter] : 0;
}

uint64_t navtty_source_get_rejected_bytes(const struct navtty_source *source, int reject_reason)
{
	bool known = reject_reason >= 0 && reject_reason < NT_REJECT_REASONS;

	return known ? source->rejected_bytes[reject_reason] : 0;
}

void nt_source_warn(struct navtty_source *source, const char *format, ...)
{
	va_list args;

	if (source->warning[0])
		return;
	va_start(args, format);
	vsnprintf(source->warning, sizeof(source->warning), format, args);
	va_end(args);
}

const char *navtty_source_get_warning(const struct navtty_source *source)
{
	return source->warning[0] ? source->warning : NULL;
}
