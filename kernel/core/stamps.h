/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Remembers when the bytes of a stream arrived, and dates each back to the
 * start of its start bit. The caller serialises all calls.
 *
 * Add a batch before the framer gets its bytes, and stamp frames in order.
 */
#ifndef NAVTTY_CORE_STAMPS_H
#define NAVTTY_CORE_STAMPS_H

#include "base.h"

#define NT_STAMP_SPANS	2048

/* How long after the hardware had a batch ready its time may have been read */
#define NT_INTERRUPT_LATE_NS	(100 * NSEC_PER_USEC)
#define NT_SOCKET_LATE_NS	(1 * NSEC_PER_MSEC)
#define NT_WORKER_LATE_NS	(25 * NSEC_PER_MSEC)
#define NT_USER_LATE_NS		(50 * NSEC_PER_MSEC)

/* Evenly paced bytes, up to the start of the next span */
struct nt_span {
	s64 start_ns;
	u32 offset;		/* the low bits of the first byte's stream offset */
	u32 step_ns;
	u32 uncertainty_ns;
	u32 silence_us : 28;	/* that may hide between two frames of the span */
	u32 source : 4;
};

/* 48 KiB; private to stamps.c */
struct nt_stamps {
	struct navtty_line line;
	struct navtty_line earlier_line;
	s64 line_since_ns;

	u64 end_offset;
	s64 last_batch_ns;
	s64 last_byte_ns;
	s64 last_stamp_ns;

	s64 load_since_ns;
	u64 load_busy_ns;
	u32 load_percent;

	u32 first;
	u32 count;
	struct nt_span spans[NT_STAMP_SPANS];
};

/* The time of one character on the wire, or 0 if the baud rate is 0 */
u32 nt_line_character_ns(const struct navtty_line *line);

/* Until a line is set, all bytes of a batch have its time, as suits a datagram. */
void nt_stamps_init(struct nt_stamps *stamps);

/* Batches from before @since_ns that are still to be added keep the earlier settings. */
void nt_stamps_set_line(struct nt_stamps *stamps, const struct navtty_line *line, s64 since_ns);

/*
 * One interrupt, read() or datagram brought the bytes from the end of the last
 * batch up to @end_offset, and @source read the clock at @time_ns.
 */
void nt_stamps_add(struct nt_stamps *stamps, u64 end_offset, s64 time_ns,
		   enum navtty_stamp_source source);

/* The bytes from @end_offset on were added but will never come, as after tcflush(). */
void nt_stamps_cut(struct nt_stamps *stamps, u64 end_offset);

/*
 * Set stamp_ns, stamp_uncertainty_ns and stamp_source in a header that has its
 * stream_offset and raw_size, to the start of the byte at @reference_offset.
 * The record's bytes, and all before them, are then forgotten.
 */
void nt_stamps_to_header(struct nt_stamps *stamps, u64 reference_offset,
			 struct navtty_record_header *header);

/* How much of the last second or so the line was busy */
static inline u32 nt_stamps_load_percent(const struct nt_stamps *stamps)
{
	return stamps->load_percent;
}

/* An uncertainty as a record holds it */
static inline u32 nt_uncertainty(u64 bound_ns)
{
	return min_t(u64, bound_ns, NAVTTY_UNCERTAINTY_UNKNOWN);
}

static inline u64 nt_distance(s64 a, s64 b)
{
	return a > b ? (u64)a - b : (u64)b - a;
}

#endif /* NAVTTY_CORE_STAMPS_H */
