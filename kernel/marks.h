/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Interrupt stamps. Each push of a driver leaves a mark: the time, and the place
 * in the flip buffer that it had reached. The worker turns marks into batches.
 */
#ifndef NAVTTY_MARKS_H
#define NAVTTY_MARKS_H

#include <linux/kfifo.h>
#include <linux/navtty.h>
#include <linux/tty.h>

#define NT_MARKS	1024

/* One push. Its buffers may be gone, so they are only compared. */
struct nt_mark {
	s64 time_ns;
	const struct tty_buffer *start_buffer;
	const struct tty_buffer *end_buffer;
	u32 start;
	u32 end;
};

struct nt_marks {
	struct hlist_node node;
	struct tty_port *tty_port;
	bool wanted;

	/* The driver's */
	struct nt_mark last;	/* queued or not */
	DECLARE_KFIFO(queue, struct nt_mark, NT_MARKS);

	/* The worker's: where it left the flip buffer */
	const struct tty_buffer *buffer;
	u32 read;
};

/* The bytes of one push, or those that have no mark */
struct nt_batch {
	s64 time_ns;
	u32 size;
	enum navtty_stamp_source source;
};

void nt_marks_probe_register(void);
void nt_marks_probe_unregister(void);

void nt_marks_start(struct nt_marks *marks, struct tty_struct *tty);
void nt_marks_stop(struct nt_marks *marks);
enum navtty_stamp_source nt_marks_source(const struct nt_marks *marks);

/* The rest is for receive_buf2(), which has the flip buffer locked. */

/* Whether bytes were flushed since nt_marks_consumed() */
bool nt_marks_find_hole(struct nt_marks *marks);

/* The batch that starts @skip bytes into the unread ones. Fails while it is being pushed. */
bool nt_marks_next_batch(struct nt_marks *marks, u32 skip, struct nt_batch *batch);
void nt_marks_consumed(struct nt_marks *marks, u32 size);

#endif /* NAVTTY_MARKS_H */
