/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A tty that has the line discipline. Documentation/architecture.md has the locking rules. */
#ifndef NAVTTY_PORT_H
#define NAVTTY_PORT_H

#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "core/framer.h"
#include "core/stamps.h"
#include "dcd.h"
#include "marks.h"
#include "ring.h"

#define NT_PORTS_MAX	64

struct nt_port {
	/* Fixed while the port lives */
	struct kref kref;
	u32 number;
	dev_t tty_device;
	char tty_name[64];

	struct mutex lock;			/* for the group below, and writing to the ring */
	bool detached;				/* set with @tx_lock held too */
	struct navtty_line line;
	s32 latency_ns;
	u32 idle_ms;
	u16 last_format;
	u64 stream_offset;			/* bytes that the framer has had */
	u32 stamped_size;			/* bytes in the flip buffer that @stamps has had */
	s64 last_batch_ns;
	s64 gap_ns;
	unsigned int quiet_rounds;		/* of @silence_work since the last byte */
	bool unannounced;			/* the ring has records that woke nobody yet */
	struct ratelimit_state error_limit;
	char formats[NAVTTY_FORMATS_MAX + 1];
	struct nt_framer framer;
	struct nt_stamps stamps;
	struct {
		struct navtty_record_header header;
		union {
			struct navtty_value values[NT_QUANTITY_COUNT];
			u8 event[sizeof(struct navtty_clock_status)];
		};
	} draft;

	struct mutex tx_lock;			/* keeps @tty while the driver is called */
	struct tty_struct *tty;			/* valid until @detached */

	struct nt_ring ring;
	struct nt_marks marks;
	struct nt_dcd dcd;
	struct delayed_work silence_work;
	struct work_struct relay_work;
	struct nt_cursor relay_cursor;
	wait_queue_head_t read_wait;
	wait_queue_head_t write_wait;
	atomic_t readers;
	atomic64_t counters[NAVTTY_COUNTER_MAX + 1];

	u8 ring_bytes[] __aligned(8);
};

#define nt_port_count(port, counter, amount) \
	atomic64_add(amount, &(port)->counters[NAVTTY_COUNTER_##counter])

/* A port of @memory_size bytes with a number, which others find after nt_port_list() */
struct nt_port *nt_port_new(struct tty_struct *tty, size_t memory_size);
void nt_port_list(struct nt_port *port);

/* Give up the number and the first reference. */
void nt_port_retire(struct nt_port *port);

/* These return a reference, or NULL. The second finds the lowest from *@number on. */
struct nt_port *nt_port_get(u32 number);
struct nt_port *nt_port_get_next(unsigned long *number);
void nt_port_put(struct nt_port *port);

/* With the lock held: add records, then announce them to the readers. */
void nt_port_add_frame(struct nt_port *port, const struct nt_frame *frame);
void nt_port_add_event(struct nt_port *port, enum navtty_record_type type, s64 stamp_ns,
		       const void *event, size_t size);
void nt_port_announce(struct nt_port *port);

/* As nt_ring_read(), but a reader that was overtaken gets a loss record. */
ssize_t nt_port_read(struct nt_port *port, struct nt_cursor *cursor, struct iov_iter *to);

#endif /* NAVTTY_PORT_H */
