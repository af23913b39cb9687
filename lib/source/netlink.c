// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The records of one or all of the module's ports, from the group "frames". */
#include <fcntl.h>
#include <stdlib.h>

#include "port.h"

struct known_port {
	struct nt_history *history;
	u64 next_sequence;
	u64 next_offset;
	u16 number;
};

struct netlink_source {
	struct nt_port_source port;
	struct nt_buffer known;		/* struct known_port */
	bool overflowed;		/* ever */
	bool may_be_detached;		/* the socket has overflowed since it was last empty */
	size_t waiting_size;		/* of a record in @wire, behind a loss record */
	u64 wire[NAVTTY_RECORD_MAX / sizeof(u64)];	/* an attribute is not aligned enough */
};

static struct known_port *find_port(struct netlink_source *netlink,
				    const struct navtty_record_header *header)
{
	struct known_port *ports = (struct known_port *)netlink->known.data;
	struct known_port port = { NULL, header->sequence, header->stream_offset, header->port };
	size_t count = netlink->known.size / sizeof(port);

	for (size_t i = 0; i < count; i++)
		if (ports[i].number == header->port)
			return &ports[i];
	port.history = nt_buffer_reserve(&netlink->known, sizeof(port)) ? nt_history_new() : NULL;
	if (!port.history)
		return NULL;
	nt_buffer_add(&netlink->known, &port, sizeof(port));
	return (struct known_port *)netlink->known.data + count;
}

/* A full socket drops the event of a detach too, and goes on dropping until it is empty. */
static bool missed_detach(struct netlink_source *netlink)
{
	int number = netlink->port.source.module_port;
	bool ask = netlink->may_be_detached && number >= 0;

	netlink->may_be_detached = false;
	return ask && !navtty_module_get_port(netlink->port.module, number) && errno == ENODEV;
}

/* Leaves the next record for this source in @wire. */
static enum nt_step receive(struct netlink_source *netlink)
{
	const struct navtty_source *source = &netlink->port.source;

	while (!source->finishing) {
		const struct navtty_info *info = navtty_module_read_event(netlink->port.module);
		int64_t number;

		if (!info && errno == EAGAIN) {
			if (missed_detach(netlink))
				break;
			return NT_WAIT;
		}
		if (!info && errno != ENOBUFS)
			return NT_FAILED;
		netlink->overflowed |= !info;
		netlink->may_be_detached |= !info;
		if (!info || !navtty_info_get(info, NAVTTY_A_PORT, &number) ||
		    (source->module_port >= 0 && number != source->module_port))
			continue;
		if (info->command == NAVTTY_CMD_PORT_DETACHED && source->module_port >= 0)
			break;
		netlink->waiting_size = nla_memcpy(netlink->wire, info->attributes[NAVTTY_A_RECORD],
						   sizeof(netlink->wire));
		if (netlink->waiting_size >= sizeof(struct navtty_record_header))
			return NT_GOT;
	}
	netlink->waiting_size = 0;
	navtty_source_finish(&netlink->port.source);
	return NT_ENDED;
}

/* The module tells of what its ring lost. What the socket lost shows in the numbering. */
static bool find_loss(struct netlink_source *netlink, struct known_port *known,
		      const struct navtty_record_header *header)
{
	struct navtty_record *record = &netlink->port.record;
	struct navtty_loss loss = {
		.records = header->sequence - known->next_sequence,
		.bytes = max_t(s64, header->stream_offset - known->next_offset, 0),
	};

	if (!netlink->overflowed || header->sequence <= known->next_sequence ||
	    header->type == NAVTTY_RECORD_LOSS)
		return false;
	nt_record_from_event(record, NAVTTY_RECORD_LOSS, &loss, sizeof(loss));
	record->header.port = header->port;
	known->next_sequence = header->sequence;
	return true;
}

static enum nt_step netlink_next(struct navtty_source *source, struct navtty_record **record)
{
	struct netlink_source *netlink = (struct netlink_source *)source;
	const struct navtty_record_header *header = (const void *)netlink->wire;
	struct known_port *known;
	enum nt_step step;
	size_t size;

	if (netlink->port.line_waits)
		return nt_port_deliver_line(&netlink->port, record);
	step = netlink->waiting_size ? NT_GOT : receive(netlink);
	if (step != NT_GOT)
		return step;
	known = find_port(netlink, header);
	if (!known)
		return NT_FAILED;
	*record = &netlink->port.record;
	if (find_loss(netlink, known, header))
		return NT_GOT;
	known->next_sequence = header->type == NAVTTY_RECORD_LOSS ? U64_MAX : header->sequence + 1;
	known->next_offset = header->stream_offset + header->raw_size;
	size = netlink->waiting_size;
	netlink->waiting_size = 0;
	return nt_port_deliver(&netlink->port, known->history, header, size, record);
}

static void netlink_release(struct navtty_source *source)
{
	struct netlink_source *netlink = (struct netlink_source *)source;
	const struct known_port *ports = (const struct known_port *)netlink->known.data;

	for (size_t i = 0; i < netlink->known.size / sizeof(*ports); i++)
		nt_history_free(ports[i].history);
	nt_buffer_release(&netlink->known);
	nt_port_release(source);
}

static const struct nt_source_ops netlink_ops = {
	.next = netlink_next,
	.select = nt_port_select,
	.set = nt_port_set,
	.describe = nt_port_describe,
	.release = netlink_release,
};

static int choose_port(struct nt_port_source *port, const char *digits)
{
	char *end;
	long number = strtol(digits, &end, 10);

	if (end == digits || *end || nt_setting_check(NAVTTY_A_PORT, number))
		return nt_fail(EINVAL, "\"%s\" is not the N of /dev/navttyN", digits);
	port->source.module_port = (int)number;
	nt_port_fetch_line(port);
	/* The events tell when the port is detached. */
	return port->line_waits ? nt_module_join(port->module, NAVTTY_GROUP_EVENTS) : -1;
}

static int listen_to_frames(struct nt_port_source *port, const char *number, const char *formats)
{
	int fd;

	port->module = navtty_module_open();
	if (!port->module || (number && choose_port(port, number + 1) < 0) ||
	    (formats && navtty_source_set_formats(&port->source, formats)))
		return -1;
	fd = nt_module_join(port->module, NAVTTY_GROUP_FRAMES);
	if (fd < 0)
		return -1;
	port->source.fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	return nt_source_watch(&port->source);
}

struct navtty_source *nt_netlink_open(const char *name, const char *formats)
{
	struct netlink_source *netlink = nt_source_new(sizeof(*netlink), &netlink_ops, name, NULL);

	if (netlink && listen_to_frames(&netlink->port, strchr(name, ':'), formats))
		return nt_source_abandon(&netlink->port.source);
	return (struct navtty_source *)netlink;
}
