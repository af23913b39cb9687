// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "netlink.h"
#include "port.h"
#include "relay.h"

/* The queue runs one item at a time, so all ports share the buffer. */
static struct workqueue_struct *relay_queue;
static u8 records[NAVTTY_RECORD_MAX] __aligned(8);

/* One buffer at a turn, so that a busy port starves no other */
static void relay_work(struct work_struct *work)
{
	struct nt_port *port = container_of(work, struct nt_port, relay_work);
	struct kvec vector = { records, sizeof(records) };
	const struct navtty_record_header *header;
	struct iov_iter to;
	ssize_t size, at;

	iov_iter_kvec(&to, READ, &vector, 1, sizeof(records));
	size = nt_port_read(port, &port->relay_cursor, &to);
	for (at = 0; at < size; at += header->size) {
		header = (const struct navtty_record_header *)(records + at);
		nt_netlink_notify_record(header);
	}
	if (size > 0 && nt_ring_is_readable(&port->ring, &port->relay_cursor))
		queue_work(relay_queue, work);
}

void nt_relay_start(struct nt_port *port)
{
	INIT_WORK(&port->relay_work, relay_work);
}

void nt_relay_announce(struct nt_port *port)
{
	if (nt_netlink_wants_records())
		queue_work(relay_queue, &port->relay_work);
	else
		nt_ring_seek_head(&port->ring, &port->relay_cursor);
}

void nt_relay_finish(struct nt_port *port)
{
	while (flush_work(&port->relay_work))
		;
}

int nt_relay_init(void)
{
	relay_queue = alloc_ordered_workqueue("navtty-relay", 0);
	return relay_queue ? 0 : -ENOMEM;
}

void nt_relay_exit(void)
{
	destroy_workqueue(relay_queue);
}
