// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The table of ports, and the records that go into and out of a port. */
#include <linux/poll.h>
#include <linux/ktime.h>
#include <linux/vmalloc.h>
#include <linux/xarray.h>

#include "port.h"
#include "relay.h"
#include "timebase.h"

static_assert(sizeof_field(struct nt_port, draft) + NAVTTY_FRAME_MAX <= NAVTTY_RECORD_MAX);

static DEFINE_XARRAY_ALLOC(ports);

struct nt_port *nt_port_new(struct tty_struct *tty, size_t memory_size)
{
	struct nt_port *port = __vmalloc(memory_size, GFP_KERNEL | __GFP_ZERO | __GFP_NOWARN);
	int error;

	if (!port)
		return ERR_PTR(-ENOMEM);

	kref_init(&port->kref);
	port->tty = tty;
	port->tty_device = tty_devnum(tty);
	if (tty->driver->type == TTY_DRIVER_TYPE_PTY && tty->driver->subtype == PTY_TYPE_SLAVE)
		snprintf(port->tty_name, sizeof(port->tty_name), "pts/%d", tty->index);
	else
		strscpy(port->tty_name, tty_name(tty), sizeof(port->tty_name));
	mutex_init(&port->lock);
	mutex_init(&port->tx_lock);
	init_waitqueue_head(&port->read_wait);
	init_waitqueue_head(&port->write_wait);
	nt_ring_init(&port->ring, port->ring_bytes, memory_size - sizeof(*port));

	error = xa_alloc(&ports, &port->number, NULL, XA_LIMIT(0, NT_PORTS_MAX - 1), GFP_KERNEL);
	if (error) {
		vfree(port);
		return ERR_PTR(error == -EBUSY ? -ENOSPC : error);
	}
	return port;
}

void nt_port_list(struct nt_port *port)
{
	/* The slot is reserved, so this cannot fail. */
	xa_store(&ports, port->number, port, GFP_KERNEL);
}

void nt_port_retire(struct nt_port *port)
{
	xa_erase(&ports, port->number);
	nt_port_put(port);
}

static struct nt_port *get_between(unsigned long *first, unsigned long last)
{
	struct nt_port *port;

	xa_lock(&ports);
	port = xa_find(&ports, first, last, XA_PRESENT);
	if (port)
		kref_get(&port->kref);
	xa_unlock(&ports);
	return port;
}

struct nt_port *nt_port_get(u32 number)
{
	unsigned long index = number;

	return get_between(&index, number);
}

struct nt_port *nt_port_get_next(unsigned long *number)
{
	return get_between(number, ULONG_MAX);
}

static void free_port(struct kref *kref)
{
	vfree(container_of(kref, struct nt_port, kref));
}

void nt_port_put(struct nt_port *port)
{
	kref_put(&port->kref, free_port);
}

static void add_draft(struct nt_port *port, const u8 *raw)
{
	lockdep_assert_held(&port->lock);

	nt_ring_write(&port->ring, &port->draft.header, raw);
	port->unannounced = true;
}

static void count_frame(struct nt_port *port, const struct navtty_record_header *header)
{
	if (header->type == NAVTTY_RECORD_REJECTED) {
		nt_port_count(port, REJECTED_BYTES, header->raw_size);
		if (header->reject_reason == NAVTTY_REJECT_CHECKSUM)
			nt_port_count(port, CHECKSUM_ERRORS, 1);
		return;
	}
	nt_port_count(port, FRAMES, 1);
	if (header->stamp_source != NAVTTY_STAMP_INTERRUPT)
		nt_port_count(port, WORKER_STAMPS, 1);
	port->last_format = header->format;
}

void nt_port_add_frame(struct nt_port *port, const struct nt_frame *frame)
{
	struct navtty_record_header *header = &port->draft.header;

	nt_frame_to_header(frame, header);
	if (header->value_count)
		nt_sample_to_values(&frame->sample, port->draft.values);
	header->port = port->number;
	header->latency_ns = port->latency_ns;
	nt_stamps_to_header(&port->stamps, nt_frame_reference_offset(frame), header);
	if (header->type == NAVTTY_RECORD_FRAME && nt_is_time_sentence(header->format))
		nt_timebase_add_sentence(header, &frame->sample,
					 nt_stamps_load_percent(&port->stamps));
	nt_timebase_to_header(header);

	count_frame(port, header);
	add_draft(port, frame->raw);
}

static void describe_event(const struct nt_port *port, struct navtty_record_header *header,
			   enum navtty_record_type type, s64 stamp_ns, size_t size)
{
	bool pulse = type == NAVTTY_RECORD_PULSE;

	*header = (struct navtty_record_header){
		.size = sizeof(*header) + size,
		.header_size = sizeof(*header),
		.type = type,
		.stamp_ns = stamp_ns,
		.stamp_uncertainty_ns = pulse ? NT_INTERRUPT_LATE_NS + port->dcd.poll_ns :
						NT_WORKER_LATE_NS,
		.port = port->number,
		.event_size = size,
		.stamp_source = pulse ? NAVTTY_STAMP_INTERRUPT : NAVTTY_STAMP_WORKER,
	};
	nt_timebase_to_header(header);
}

void nt_port_add_event(struct nt_port *port, enum navtty_record_type type, s64 stamp_ns,
		       const void *event, size_t size)
{
	if (port->detached || WARN_ON_ONCE(size > sizeof(port->draft.event)))
		return;
	describe_event(port, &port->draft.header, type, stamp_ns, size);
	memcpy(port->draft.event, event, size);
	add_draft(port, NULL);
}

void nt_port_announce(struct nt_port *port)
{
	lockdep_assert_held(&port->lock);

	if (!port->unannounced)
		return;
	port->unannounced = false;
	wake_up_interruptible_poll(&port->read_wait, EPOLLIN | EPOLLRDNORM);
	nt_relay_announce(port);
}

static ssize_t read_loss(struct nt_port *port, struct nt_cursor *cursor, struct iov_iter *to)
{
	struct nt_cursor lost, resumed;
	struct {
		struct navtty_record_header header;
		struct navtty_loss loss;
	} record;

	if (iov_iter_count(to) < sizeof(record))
		return -EMSGSIZE;
	/* Once the cursor has moved, this record is all that tells of the loss. */
	if (fault_in_iov_iter_writeable(to, sizeof(record)))
		return -EFAULT;

	nt_ring_catch_up(&port->ring, cursor, &lost, &resumed);
	describe_event(port, &record.header, NAVTTY_RECORD_LOSS, ktime_get_raw_ns(),
		       sizeof(record.loss));
	record.header.sequence = lost.sequence;
	record.header.stream_offset = lost.stream_offset;
	record.loss.records = resumed.sequence - lost.sequence;
	record.loss.bytes = resumed.stream_offset - lost.stream_offset;
	nt_port_count(port, LOST_RECORDS, record.loss.records);

	if (copy_to_iter(&record, sizeof(record), to) != sizeof(record))
		return -EFAULT;
	return sizeof(record);
}

ssize_t nt_port_read(struct nt_port *port, struct nt_cursor *cursor, struct iov_iter *to)
{
	ssize_t size = nt_ring_read(&port->ring, cursor, to);

	return size == -EOVERFLOW ? read_loss(port, cursor, to) : size;
}
