/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A port's records. The writer never waits: it overwrites the oldest. Each
 * reader has a cursor, and copies without holding the lock.
 */
#ifndef NAVTTY_RING_H
#define NAVTTY_RING_H

#include <linux/navtty.h>
#include <linux/spinlock.h>
#include <linux/uio.h>

/* A place between two records, by what came before it */
struct nt_cursor {
	u64 sequence;
	u64 stream_offset;
	u32 index;	/* into the ring's bytes */
};

struct nt_ring {
	spinlock_t lock;	/* for changes of @head, @tail and every reader's cursor */
	struct nt_cursor head;
	struct nt_cursor tail;
	u32 size;
	u8 *bytes;
};

/* @size is a multiple of 8, and more than twice NAVTTY_RECORD_MAX. */
void nt_ring_init(struct nt_ring *ring, void *bytes, u32 size);

/*
 * Append @header, which is followed by its values and event, and its @raw bytes.
 * Sets size, sequence and stream_offset. The caller serialises writers.
 */
void nt_ring_write(struct nt_ring *ring, struct navtty_record_header *header, const u8 *raw);

/* Put @cursor after the newest record. */
void nt_ring_seek_head(struct nt_ring *ring, struct nt_cursor *cursor);
bool nt_ring_is_readable(struct nt_ring *ring, const struct nt_cursor *cursor);

/*
 * Copy as many whole records as fit. Returns their size, which is 0 at the head,
 * -EMSGSIZE, -EFAULT, or -EOVERFLOW if the cursor needs nt_ring_catch_up().
 */
ssize_t nt_ring_read(struct nt_ring *ring, struct nt_cursor *cursor, struct iov_iter *to);

/* Move an overtaken @cursor to a record that the ring holds, and tell where it was and is. */
void nt_ring_catch_up(struct nt_ring *ring, struct nt_cursor *cursor, struct nt_cursor *from,
		      struct nt_cursor *to);

#endif /* NAVTTY_RING_H */
