// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Records lie end to end and wrap at any multiple of 8. The writer moves the
 * tail before it overwrites, so a reader knows that its copy is sound if the
 * tail has not passed the copy's start afterwards.
 */
#include <linux/minmax.h>
#include <linux/string.h>

#include "ring.h"

static u32 wrap(const struct nt_ring *ring, u32 index)
{
	return index < ring->size ? index : index - ring->size;
}

/* A member of a header is aligned to its size, so it never wraps itself. */
#define header_member(ring, cursor, member)						\
	(*(typeof_member(struct navtty_record_header, member) *)((ring)->bytes +	\
	 wrap(ring, (cursor)->index + offsetof(struct navtty_record_header, member))))

/* The ring is never quite full, so equal places mean no distance. */
static u32 distance(const struct nt_ring *ring, const struct nt_cursor *from,
		    const struct nt_cursor *to)
{
	return wrap(ring, to->index + ring->size - from->index);
}

static void step(const struct nt_ring *ring, struct nt_cursor *cursor)
{
	cursor->sequence++;
	cursor->stream_offset += header_member(ring, cursor, raw_size);
	cursor->index = wrap(ring, cursor->index + header_member(ring, cursor, size));
}

static u32 put(struct nt_ring *ring, u32 index, const void *bytes, u32 size)
{
	u32 first = min(size, ring->size - index);

	if (first)
		memcpy(ring->bytes + index, bytes, first);
	if (size > first)
		memcpy(ring->bytes, bytes + first, size - first);
	return wrap(ring, index + size);
}

void nt_ring_init(struct nt_ring *ring, void *bytes, u32 size)
{
	*ring = (struct nt_ring){ .bytes = bytes, .size = size };
	spin_lock_init(&ring->lock);
}

void nt_ring_write(struct nt_ring *ring, struct navtty_record_header *header, const u8 *raw)
{
	static const u8 padding[8];
	u32 front_size = navtty_raw(header) - (const u8 *)header;
	u32 index;

	header->size = ALIGN(front_size + header->raw_size, 8);
	header->sequence = ring->head.sequence;
	header->stream_offset = ring->head.stream_offset;

	spin_lock(&ring->lock);
	while (distance(ring, &ring->tail, &ring->head) + header->size >= ring->size)
		step(ring, &ring->tail);
	index = put(ring, ring->head.index, header, front_size);
	index = put(ring, index, raw, header->raw_size);
	put(ring, index, padding, header->size - front_size - header->raw_size);
	step(ring, &ring->head);
	spin_unlock(&ring->lock);
}

void nt_ring_seek_head(struct nt_ring *ring, struct nt_cursor *cursor)
{
	spin_lock(&ring->lock);
	*cursor = ring->head;
	spin_unlock(&ring->lock);
}

bool nt_ring_is_readable(struct nt_ring *ring, const struct nt_cursor *cursor)
{
	bool readable;

	spin_lock(&ring->lock);
	readable = cursor->sequence != ring->head.sequence;
	spin_unlock(&ring->lock);
	return readable;
}

/* Find the @end of the records from @start on that fit in @room bytes. Returns their size. */
static ssize_t measure(struct nt_ring *ring, const struct nt_cursor *start, size_t room,
		       struct nt_cursor *end)
{
	lockdep_assert_held(&ring->lock);

	if (start->sequence < ring->tail.sequence)
		return -EOVERFLOW;
	*end = ring->head;
	if (distance(ring, start, end) <= room)
		return distance(ring, start, end);

	*end = *start;
	while (distance(ring, start, end) + header_member(ring, end, size) <= room)
		step(ring, end);
	return distance(ring, start, end) ?: (ssize_t)-EMSGSIZE;
}

ssize_t nt_ring_read(struct nt_ring *ring, struct nt_cursor *cursor, struct iov_iter *to)
{
	struct nt_cursor start, end;
	size_t first, copied;
	ssize_t size;

	spin_lock(&ring->lock);
	start = *cursor;
	size = measure(ring, &start, iov_iter_count(to), &end);
	spin_unlock(&ring->lock);
	if (size <= 0)
		return size;

	first = min_t(size_t, size, ring->size - start.index);
	copied = copy_to_iter(ring->bytes + start.index, first, to);
	if (copied == first)
		copied += copy_to_iter(ring->bytes, size - first, to);

	/* Pairs with the writer's lock: see the bytes no later than the tail. */
	smp_rmb();
	spin_lock(&ring->lock);
	if (copied != size)
		size = -EFAULT;
	else if (start.sequence < ring->tail.sequence)
		size = -EOVERFLOW;
	else
		*cursor = end;
	spin_unlock(&ring->lock);

	if (size < 0)
		iov_iter_revert(to, copied);
	return size;
}

void nt_ring_catch_up(struct nt_ring *ring, struct nt_cursor *cursor, struct nt_cursor *from,
		      struct nt_cursor *to)
{
	spin_lock(&ring->lock);
	*from = *cursor;
	if (cursor->sequence < ring->tail.sequence) {
		/* At the very tail, the next record would overtake the reader again. */
		*cursor = ring->tail;
		while (distance(ring, cursor, &ring->head) > ring->size - ring->size / 8)
			step(ring, cursor);
	}
	*to = *cursor;
	spin_unlock(&ring->lock);
}
