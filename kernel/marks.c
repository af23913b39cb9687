// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The tty layer has no hook in the driver's interrupt, so a kprobe on
 * tty_flip_buffer_push() stands in for one. A driver serialises its pushes, and
 * the flip buffer's lock the worker, so the queue between them needs no lock.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/hashtable.h>
#include <linux/kprobes.h>
#include <linux/ktime.h>

#include "marks.h"

static DEFINE_HASHTABLE(watched, 8);
static DEFINE_MUTEX(watched_lock);
static bool probing;

#if defined(CONFIG_KPROBES) && defined(CONFIG_HAVE_FUNCTION_ARG_ACCESS_API)

static void add_mark(struct nt_marks *marks)
{
	const struct tty_buffer *tail = marks->tty_port->buf.tail;
	struct nt_mark mark = { ktime_get_raw_fast_ns(), tail, tail, tail->commit, tail->used };

	if (mark.start == mark.end)
		return;
	/* The push that opens a buffer may have begun in an earlier one. */
	if (!mark.start) {
		mark.start_buffer = marks->last.end_buffer;
		mark.start = marks->last.end;
	}
	marks->last = mark;
	if (READ_ONCE(marks->wanted))
		kfifo_put(&marks->queue, mark);
}

/*
 * Runs with preemption off, which makes it an RCU reader. A probe that is not
 * optimised traps, and that counts as an NMI: hence no locks, and the fast clock.
 */
static int before_push(struct kprobe *probe, struct pt_regs *regs)
{
	unsigned long tty_port = regs_get_kernel_argument(regs, 0);
	struct nt_marks *marks;

	hash_for_each_possible_rcu_notrace(watched, marks, node, tty_port)
		if ((unsigned long)marks->tty_port == tty_port)
			add_mark(marks);
	return 0;
}

static struct kprobe push_probe = {
	.symbol_name = "tty_flip_buffer_push",
	.pre_handler = before_push,
};

void nt_marks_probe_register(void)
{
	int error = register_kprobe(&push_probe);

	if (error)
		pr_warn("no kprobe (%pe), so stamps are taken in the worker\n", ERR_PTR(error));
	probing = !error;
}

void nt_marks_probe_unregister(void)
{
	if (probing)
		unregister_kprobe(&push_probe);
}

#else

void nt_marks_probe_register(void)
{
	pr_warn("this kernel has no kprobes, so stamps are taken in the worker\n");
}

void nt_marks_probe_unregister(void)
{
}

#endif

void nt_marks_start(struct nt_marks *marks, struct tty_struct *tty)
{
	INIT_KFIFO(marks->queue);
	marks->tty_port = tty->port;
	marks->wanted = true;
	/* A pty never pushes. */
	if (!probing || tty->driver->type == TTY_DRIVER_TYPE_PTY)
		return;

	mutex_lock(&watched_lock);
	hash_add_rcu(watched, &marks->node, (unsigned long)tty->port);
	mutex_unlock(&watched_lock);
}

void nt_marks_stop(struct nt_marks *marks)
{
	if (hlist_unhashed(&marks->node))
		return;

	mutex_lock(&watched_lock);
	hash_del_rcu(&marks->node);
	mutex_unlock(&watched_lock);
	synchronize_rcu();
}

enum navtty_stamp_source nt_marks_source(const struct nt_marks *marks)
{
	bool marked = !hlist_unhashed_lockless(&marks->node) && READ_ONCE(marks->wanted);

	return marked ? NAVTTY_STAMP_INTERRUPT : NAVTTY_STAMP_WORKER;
}

/*
 * The discipline hears of tcflush() only afterwards, when new bytes may have
 * come. But the flush shows: the worker enters every other buffer at its start.
 */
bool nt_marks_find_hole(struct nt_marks *marks)
{
	const struct tty_buffer *head = marks->tty_port->buf.head;
	struct nt_mark mark;

	lockdep_assert_held(&marks->tty_port->buf.lock);

	if (!marks->buffer || !head->read || (head == marks->buffer && head->read == marks->read))
		return false;

	/* Flushed buffers are used again, so their marks would match new bytes. */
	while (kfifo_get(&marks->queue, &mark))
		if (mark.end_buffer == head && mark.end == head->read)
			break;
	return true;
}

/* A buffer's commit is final once it has a next one: see __tty_buffer_request_room(). */
static const struct tty_buffer *count_and_pass(const struct tty_buffer *buffer, int *size)
{
	/* Pairs with the driver's release of the link ... */
	const struct tty_buffer *next = smp_load_acquire(&buffer->next);

	/* ... and of the commit. */
	*size += smp_load_acquire(&buffer->commit);
	return next;
}

/* How many unread bytes come before @offset in @target; none if that is gone */
static int unread_before(const struct tty_buffer *buffer, const struct tty_buffer *target,
			 u32 offset)
{
	int size = -(int)buffer->read;

	while (buffer && buffer != target)
		buffer = count_and_pass(buffer, &size);
	return buffer ? size + offset : 0;
}

/* All unread bytes, or -1 if the last of them belong to a push that has yet to be made */
static int unread_pushed(const struct tty_buffer *buffer)
{
	int size = -(int)buffer->read;
	bool filling;

	do {
		const struct tty_buffer *counted = buffer;
		int size_before = size;

		buffer = count_and_pass(counted, &size);
		filling = size == size_before && READ_ONCE(counted->used);
	} while (buffer);
	return filling ? -1 : size;
}

static void unmarked_batch(struct nt_batch *batch, u32 size)
{
	*batch = (struct nt_batch){ ktime_get_raw_ns(), size, NAVTTY_STAMP_WORKER };
}

static bool batch_from_mark(struct nt_marks *marks, int skip, struct nt_batch *batch)
{
	const struct tty_buffer *head = marks->tty_port->buf.head;
	struct nt_mark mark;

	while (kfifo_peek(&marks->queue, &mark)) {
		int unmarked_size = unread_before(head, mark.start_buffer, mark.start) - skip;
		int size = unread_before(head, mark.end_buffer, mark.end) - skip;

		if (unmarked_size > 0 && unmarked_size < size) {
			unmarked_batch(batch, unmarked_size);
			return true;
		}
		kfifo_skip(&marks->queue);
		if (size > 0) {
			*batch = (struct nt_batch){ mark.time_ns, size, NAVTTY_STAMP_INTERRUPT };
			return true;
		}
	}
	return false;
}

bool nt_marks_next_batch(struct nt_marks *marks, u32 skip, struct nt_batch *batch)
{
	int unread;

	if (batch_from_mark(marks, skip, batch))
		return true;

	/* A mark is queued before its bytes are committed, so look again after counting. */
	unread = unread_pushed(marks->tty_port->buf.head);
	if (batch_from_mark(marks, skip, batch))
		return true;
	if (unread <= (int)skip)
		return false;
	unmarked_batch(batch, unread - skip);
	return true;
}

void nt_marks_consumed(struct nt_marks *marks, u32 size)
{
	marks->buffer = marks->tty_port->buf.head;
	marks->read = marks->buffer->read + size;
}
