// SPDX-License-Identifier: GPL-2.0-only OR MIT
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/ktime.h>

#include "receive.h"

/* What hardware of unknown batching may hold back */
#define UNKNOWN_FIFO_TRIGGER	16
#define UNKNOWN_TIMER_US	16000
#define FIFO_TIMEOUT_CHARACTERS	4

/* The idle time passes in rounds, so that one stall of the machine is not taken for all of it. */
#define IDLE_ROUNDS		8

#define ERROR_LOG_INTERVAL	(60 * HZ)

static void drain(struct nt_port *port)
{
	const struct nt_frame *frame;

	while ((frame = nt_framer_next(&port->framer)))
		nt_port_add_frame(port, frame);
}

static void send_event(struct nt_port *port, enum nt_event event)
{
	nt_framer_event(&port->framer, event);
	drain(port);
}

static void feed_sound(struct nt_port *port, const u8 *bytes, size_t size)
{
	port->stream_offset += size;
	while (size) {
		size_t taken = nt_framer_push(&port->framer, bytes, size);

		drain(port);
		bytes += taken;
		size -= taken;
	}
}

static void count_error(struct nt_port *port, u8 flag)
{
	static const struct {
		enum navtty_counter counter;
		const char *text;
	} errors[] = {
		[TTY_BREAK] = { NAVTTY_COUNTER_BREAKS, "break; check the wiring and baud rate" },
		[TTY_FRAME] = { NAVTTY_COUNTER_FRAMING_ERRORS,
				"framing error; check the baud rate" },
		[TTY_PARITY] = { NAVTTY_COUNTER_PARITY_ERRORS, "parity error; check the parity" },
		[TTY_OVERRUN] = { NAVTTY_COUNTER_OVERRUNS, "overrun; bytes were lost" },
	};
	unsigned int kind = flag < ARRAY_SIZE(errors) ? flag : TTY_FRAME;

	atomic64_inc(&port->counters[errors[kind].counter]);
	if (__ratelimit(&port->error_limit))
		pr_notice("%s: %s\n", port->tty_name, errors[kind].text);
}

static void feed_flagged(struct nt_port *port, u8 byte, u8 flag)
{
	count_error(port, flag);
	if (flag == TTY_OVERRUN) {
		/* The byte was never on the wire: it only carries the flag. */
		nt_stamps_cut(&port->stamps, port->stream_offset + port->stamped_size);
		send_event(port, NT_EVENT_END);
		return;
	}
	port->stream_offset++;
	nt_framer_push_damaged(&port->framer, byte);
	drain(port);
}

/* Give the framer those bytes from @fed to @size that have their stamps. Returns where it got. */
static size_t feed(struct nt_port *port, const u8 *bytes, const u8 *flags, size_t fed, size_t size)
{
	size_t end = min_t(size_t, size, fed + port->stamped_size);

	while (fed < end) {
		const u8 *flag = flags ? memchr_inv(flags + fed, TTY_NORMAL, end - fed) : NULL;
		size_t sound_size = (flag ? flag - flags : end) - fed;

		port->stamped_size -= sound_size;
		feed_sound(port, bytes + fed, sound_size);
		fed += sound_size;
		if (flag) {
			port->stamped_size--;
			feed_flagged(port, bytes[fed++], *flag);
		}
	}
	return fed;
}

/* A late worker finds the gaps in the stamps. Its own stamps show gaps that were none. */
static bool follows_gap(const struct nt_port *port, const struct nt_batch *batch)
{
	s64 silence_ns = batch->time_ns - port->last_batch_ns;

	if (silence_ns < port->gap_ns ||
	    silence_ns - (s64)batch->size * nt_line_character_ns(&port->line) < port->gap_ns)
		return false;
	return batch->source == NAVTTY_STAMP_INTERRUPT ||
	       (!port->stamped_size && !nt_framer_holds_bytes(&port->framer));
}

/* Stamp many batches before feeding them, since the framer is faster with long pieces. */
static size_t stamp_and_feed(struct nt_port *port, const u8 *bytes, const u8 *flags, size_t size)
{
	struct nt_batch batch;
	size_t fed = 0;

	while (fed + port->stamped_size < size &&
	       nt_marks_next_batch(&port->marks, fed + port->stamped_size, &batch)) {
		bool gap = follows_gap(port, &batch);

		/* An overrun flag moves the offsets of all later batches. */
		if (gap || flags)
			fed = feed(port, bytes, flags, fed, size);
		if (gap)
			send_event(port, NT_EVENT_GAP);
		port->stamped_size += batch.size;
		port->last_batch_ns = batch.time_ns;
		nt_stamps_add(&port->stamps, port->stream_offset + port->stamped_size,
			      batch.time_ns, batch.source);
	}
	return feed(port, bytes, flags, fed, size);
}

static void wait_for_silence(struct nt_port *port, u64 delay_ns)
{
	if (nt_framer_holds_bytes(&port->framer))
		mod_delayed_work(system_unbound_wq, &port->silence_work,
				 nsecs_to_jiffies(delay_ns) + 1);
}

static void measure_silence(struct nt_port *port)
{
	s64 left_ns = port->last_batch_ns + port->gap_ns - ktime_get_raw_ns();

	if (left_ns > 0) {
		wait_for_silence(port, left_ns);
	} else if (work_busy(&port->tty->port->buf.work)) {
		/* Bytes are waiting for the worker. */
		wait_for_silence(port, port->gap_ns);
	} else if (port->quiet_rounds++ < IDLE_ROUNDS) {
		if (port->quiet_rounds == 1)
			send_event(port, NT_EVENT_GAP);
		wait_for_silence(port, (u64)port->idle_ms * (NSEC_PER_MSEC / IDLE_ROUNDS));
	} else {
		send_event(port, NT_EVENT_IDLE);
	}
}

static void silence_work(struct work_struct *work)
{
	struct nt_port *port = container_of(work, struct nt_port, silence_work.work);

	mutex_lock(&port->lock);
	if (!port->detached)
		measure_silence(port);
	nt_port_announce(port);
	mutex_unlock(&port->lock);
}

size_t nt_receive(struct nt_port *port, const u8 *bytes, const u8 *flags, size_t size)
{
	mutex_lock(&port->lock);
	if (nt_marks_find_hole(&port->marks))
		nt_receive_cut(port);
	size = stamp_and_feed(port, bytes, flags, size);
	nt_marks_consumed(&port->marks, size);
	atomic64_set(&port->counters[NAVTTY_COUNTER_RX_BYTES], port->stream_offset);

	/* A timer that is running finds out by itself that it is early. */
	if (port->quiet_rounds || !delayed_work_pending(&port->silence_work))
		wait_for_silence(port, port->gap_ns);
	port->quiet_rounds = 0;
	nt_port_announce(port);
	mutex_unlock(&port->lock);
	return size;
}

void nt_receive_cut(struct nt_port *port)
{
	lockdep_assert_held(&port->lock);

	port->stamped_size = 0;
	nt_stamps_cut(&port->stamps, port->stream_offset);
	send_event(port, NT_EVENT_END);
}

void nt_receive_select(struct nt_port *port, const char *formats,
		       const struct nt_selection *selection)
{
	lockdep_assert_held(&port->lock);

	strscpy(port->formats, *formats ? formats : "auto", sizeof(port->formats));
	nt_framer_select(&port->framer, selection);
	drain(port);
}

/* The silence that makes a gap, and what the hardware's batching can add to it */
static s64 find_gap_ns(const struct navtty_line *line)
{
	u64 character_ns = nt_line_character_ns(line);
	u64 gap_ns = max_t(u64, NT_GAP_CHARACTERS * character_ns, NT_GAP_MIN_NS);

	switch (line->batching) {
	case NAVTTY_BATCHING_FIFO:
		return gap_ns + (line->fifo_trigger - 1) * character_ns +
		       (line->fifo_trigger > 1 ? FIFO_TIMEOUT_CHARACTERS * character_ns : 0);
	case NAVTTY_BATCHING_TIMER:
		return gap_ns + (u64)line->timer_us * NSEC_PER_USEC;
	default:
		return gap_ns + max_t(u64, UNKNOWN_TIMER_US * NSEC_PER_USEC,
				      (UNKNOWN_FIFO_TRIGGER + FIFO_TIMEOUT_CHARACTERS) *
				      character_ns);
	}
}

bool nt_receive_set_line(struct nt_port *port, const struct navtty_line *line)
{
	s64 now_ns = ktime_get_raw_ns();

	lockdep_assert_held(&port->lock);

	if (!memcmp(line, &port->line, sizeof(*line)))
		return false;
	port->line = *line;
	port->gap_ns = find_gap_ns(line);
	nt_stamps_set_line(&port->stamps, line, now_ns);
	nt_dcd_follow_line(port);
	nt_port_add_event(port, NAVTTY_RECORD_LINE, now_ns, line, sizeof(*line));
	return true;
}

void nt_receive_init(struct nt_port *port)
{
	strscpy(port->formats, "auto", sizeof(port->formats));
	port->idle_ms = NT_IDLE_NS / NSEC_PER_MSEC;
	nt_framer_init(&port->framer, NULL);
	nt_stamps_init(&port->stamps);
	INIT_DELAYED_WORK(&port->silence_work, silence_work);
	ratelimit_state_init(&port->error_limit, ERROR_LOG_INTERVAL, 1);
	ratelimit_set_flags(&port->error_limit, RATELIMIT_MSG_ON_RELEASE);
}
