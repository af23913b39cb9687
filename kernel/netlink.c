// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The family, and the messages that it sends. settings.c has the requests that change things. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>

#include "compat.h"
#include "netlink.h"
#include "port.h"
#include "settings.h"
#include "timebase.h"

#define REGISTER_ATTEMPTS	8
#define PORT_MESSAGE_SIZE	(NAVTTY_FORMATS_MAX + 640)

enum group {
	GROUP_EVENTS,
	GROUP_FRAMES,
};

/* Where a message goes: all zero for a notification */
struct address {
	u32 portid;
	u32 sequence;
	int flags;
};

static struct genl_family family;

static int put_counters(struct sk_buff *skb, struct nt_port *port)
{
	struct nlattr *nest = nla_nest_start(skb, NAVTTY_A_COUNTERS);
	int counter;

	if (!nest)
		return -EMSGSIZE;
	for (counter = NAVTTY_COUNTER_RX_BYTES; counter <= NAVTTY_COUNTER_MAX; counter++)
		if (nla_put_u64_64bit(skb, counter, atomic64_read(&port->counters[counter]),
				      NAVTTY_COUNTER_PAD))
			return -EMSGSIZE;
	nla_nest_end(skb, nest);
	return 0;
}

static bool put_port_attributes(struct sk_buff *skb, struct nt_port *port)
{
	lockdep_assert_held(&port->lock);

	return !(nla_put_u32(skb, NAVTTY_A_PORT, port->number) ||
		 nla_put_string(skb, NAVTTY_A_TTY_NAME, port->tty_name) ||
		 nla_put_u32(skb, NAVTTY_A_TTY_DEVICE, new_encode_dev(port->tty_device)) ||
		 nla_put_string(skb, NAVTTY_A_FORMATS, port->formats) ||
		 nla_put(skb, NAVTTY_A_LINE, sizeof(port->line), &port->line) ||
		 nla_put_s32(skb, NAVTTY_A_LATENCY_NS, port->latency_ns) ||
		 nla_put_u32(skb, NAVTTY_A_IDLE_MS, port->idle_ms) ||
		 nla_put_u8(skb, NAVTTY_A_INTERRUPT_STAMPS, port->marks.wanted) ||
		 nla_put_u8(skb, NAVTTY_A_STAMP_SOURCE, nt_marks_source(&port->marks)) ||
		 nla_put_u32(skb, NAVTTY_A_READERS, atomic_read(&port->readers)) ||
		 nla_put_u32(skb, NAVTTY_A_RING_SIZE, port->ring.size) ||
		 (port->dcd.pps_index >= 0 &&
		  nla_put_u32(skb, NAVTTY_A_PPS_INDEX, port->dcd.pps_index)) ||
		 (port->last_format && nla_put_u16(skb, NAVTTY_A_LAST_FORMAT, port->last_format)) ||
		 (port->last_batch_ns &&
		  nla_put_u64_64bit(skb, NAVTTY_A_SILENCE_NS,
				    ktime_get_raw_ns() - port->last_batch_ns, NAVTTY_A_PAD)) ||
		 put_counters(skb, port));
}

static void *start_message(struct sk_buff *skb, struct address to, enum navtty_command command)
{
	return skb ? genlmsg_put(skb, to.portid, to.sequence, &family, to.flags, command) : NULL;
}

static int end_message(struct sk_buff *skb, void *header, bool complete)
{
	if (!skb)
		return -ENOMEM;
	if (!complete) {
		genlmsg_cancel(skb, header);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, header);
	return 0;
}

/* These take the NULL of a failed allocation for @skb. */
static int put_port(struct sk_buff *skb, struct address to, enum navtty_command command,
		    struct nt_port *port)
{
	void *header = start_message(skb, to, command);
	bool complete;

	mutex_lock(&port->lock);
	complete = header && put_port_attributes(skb, port);
	mutex_unlock(&port->lock);
	return end_message(skb, header, complete);
}

static int put_clock(struct sk_buff *skb, struct address to, enum navtty_command command,
		     const struct nt_clock_settings *settings,
		     const struct navtty_clock_status *status)
{
	void *header = start_message(skb, to, command);

	return end_message(skb, header, header &&
			   !nla_put(skb, NAVTTY_A_CLOCK_STATUS, sizeof(*status), status) &&
			   !nla_put_u32(skb, NAVTTY_A_PULSE_PORT, settings->pulse_port) &&
			   !nla_put_u32(skb, NAVTTY_A_SENTENCE_PORT, settings->sentence_port) &&
			   !nla_put_u8(skb, NAVTTY_A_PPS_MODE, settings->mode) &&
			   !nla_put_u8(skb, NAVTTY_A_CORRECT_ROLLOVER, settings->correct_rollover));
}

static int put_record(struct sk_buff *skb, const struct navtty_record_header *record)
{
	void *header = start_message(skb, (struct address){}, NAVTTY_CMD_RECORD);

	return end_message(skb, header, header && !nla_put_u32(skb, NAVTTY_A_PORT, record->port) &&
			   !nla_put(skb, NAVTTY_A_RECORD, record->size, record));
}

/* After an @error the listeners get ENOBUFS, as for any message that they miss. */
static void multicast(struct sk_buff *skb, enum group group, int error)
{
	if (!error) {
		genlmsg_multicast(&family, skb, 0, group, GFP_KERNEL);
		return;
	}
	nlmsg_free(skb);
	genl_set_err(&family, &init_net, 0, group, -ENOBUFS);
}

static int reply(struct sk_buff *skb, struct genl_info *info, int error)
{
	if (!error)
		return genlmsg_reply(skb, info);
	nlmsg_free(skb);
	return error;
}

static struct address sender(const struct genl_info *info)
{
	return (struct address){ info->snd_portid, info->snd_seq };
}

void nt_netlink_notify_port(struct nt_port *port, enum navtty_command command)
{
	struct sk_buff *skb = genlmsg_new(PORT_MESSAGE_SIZE, GFP_KERNEL);

	multicast(skb, GROUP_EVENTS, put_port(skb, (struct address){}, command, port));
}

void nt_netlink_notify_clock(const struct nt_clock_settings *settings,
			     const struct navtty_clock_status *status)
{
	struct sk_buff *skb = genlmsg_new(GENLMSG_DEFAULT_SIZE, GFP_KERNEL);

	multicast(skb, GROUP_EVENTS,
		  put_clock(skb, (struct address){}, NAVTTY_CMD_CLOCK_CHANGED, settings, status));
}

bool nt_netlink_wants_records(void)
{
	return genl_has_listeners(&family, &init_net, GROUP_FRAMES);
}

void nt_netlink_notify_record(const struct navtty_record_header *header)
{
	struct sk_buff *skb = genlmsg_new(nla_total_size(sizeof(u32)) +
					  nla_total_size(header->size), GFP_KERNEL);

	multicast(skb, GROUP_FRAMES, put_record(skb, header));
}

static int get_port(struct sk_buff *request, struct genl_info *info)
{
	struct nt_port *port = nt_settings_find_port(info);
	struct sk_buff *skb;
	int error;

	if (IS_ERR(port))
		return PTR_ERR(port);
	skb = genlmsg_new(PORT_MESSAGE_SIZE, GFP_KERNEL);
	error = put_port(skb, sender(info), NAVTTY_CMD_GET_PORT, port);
	nt_port_put(port);
	return reply(skb, info, error);
}

/* A dump shares the policy of the request for one port, but would ignore its attribute. */
static int start_dump(struct netlink_callback *dump)
{
	if (!nlmsg_attrlen(dump->nlh, GENL_HDRLEN))
		return 0;
	NL_SET_ERR_MSG(dump->extack, "a dump takes no attributes");
	return -EINVAL;
}

static int dump_ports(struct sk_buff *skb, struct netlink_callback *dump)
{
	struct address to = { NETLINK_CB(dump->skb).portid, dump->nlh->nlmsg_seq, NLM_F_MULTI };
	unsigned long number = dump->args[0];
	struct nt_port *port;
	int error = 0;

	while (!error && (port = nt_port_get_next(&number))) {
		error = put_port(skb, to, NAVTTY_CMD_GET_PORT, port);
		nt_port_put(port);
		if (!error)
			number++;
	}
	dump->args[0] = number;
	return skb->len ? (int)skb->len : error;
}

static int get_clock(struct sk_buff *request, struct genl_info *info)
{
	struct sk_buff *skb = genlmsg_new(GENLMSG_DEFAULT_SIZE, GFP_KERNEL);
	struct nt_clock_settings settings;
	struct navtty_clock_status status;

	nt_timebase_get(&settings, &status);
	return reply(skb, info,
		     put_clock(skb, sender(info), NAVTTY_CMD_GET_CLOCK, &settings, &status));
}

/* Types only: settings.c checks the ranges, in words that name the setting. */
static const struct nla_policy get_port_policy[] = {
	[NAVTTY_A_PORT] = { .type = NLA_U32 },
};

static const struct nla_policy set_port_policy[] = {
	[NAVTTY_A_PORT] = { .type = NLA_U32 },
	[NAVTTY_A_FORMATS] = { .type = NLA_NUL_STRING },
	[NAVTTY_A_BATCHING] = { .type = NLA_U8 },
	[NAVTTY_A_FIFO_TRIGGER] = { .type = NLA_U32 },
	[NAVTTY_A_TIMER_US] = { .type = NLA_U32 },
	[NAVTTY_A_LATENCY_NS] = { .type = NLA_S32 },
	[NAVTTY_A_IDLE_MS] = { .type = NLA_U32 },
	[NAVTTY_A_INTERRUPT_STAMPS] = { .type = NLA_U8 },
};

static const struct nla_policy set_clock_policy[] = {
	[NAVTTY_A_PULSE_PORT] = { .type = NLA_U32 },
	[NAVTTY_A_SENTENCE_PORT] = { .type = NLA_U32 },
	[NAVTTY_A_PPS_MODE] = { .type = NLA_U8 },
	[NAVTTY_A_CORRECT_ROLLOVER] = { .type = NLA_U8 },
};

static const struct nla_policy pulse_policy[] = {
	[NAVTTY_A_PAD] = { .type = NLA_FLAG },
	[NAVTTY_A_PULSE_EDGE] = { .type = NLA_U8 },
	[NAVTTY_A_PULSE_STAMP_NS] = { .type = NLA_S64 },
};

#define POLICY(table)	.policy = (table), .maxattr = ARRAY_SIZE(table) - 1

static const struct genl_ops operations[] = {
	{ .cmd = NAVTTY_CMD_GET_PORT, .doit = get_port, .start = start_dump, .dumpit = dump_ports,
	  POLICY(get_port_policy) },
	{ .cmd = NAVTTY_CMD_SET_PORT, .doit = nt_settings_set_port, .flags = GENL_ADMIN_PERM,
	  POLICY(set_port_policy) },
	{ .cmd = NAVTTY_CMD_GET_CLOCK, .doit = get_clock },
	{ .cmd = NAVTTY_CMD_SET_CLOCK, .doit = nt_settings_set_clock, .flags = GENL_ADMIN_PERM,
	  POLICY(set_clock_policy) },
	{ .cmd = NAVTTY_CMD_PULSE, .doit = nt_settings_add_pulse, .flags = GENL_ADMIN_PERM,
	  POLICY(pulse_policy) },
};

static const struct genl_multicast_group groups[] = {
	[GROUP_EVENTS] = { .name = NAVTTY_GROUP_EVENTS },
	[GROUP_FRAMES] = { .name = NAVTTY_GROUP_FRAMES, .flags = GENL_MCAST_CAP_NET_ADMIN },
};

static struct genl_family family __ro_after_init = {
	.name = NAVTTY_GENL_NAME,
	.version = NAVTTY_GENL_VERSION,
	.module = THIS_MODULE,
	.ops = operations,
	.n_ops = ARRAY_SIZE(operations),
	.mcgrps = groups,
	.n_mcgrps = ARRAY_SIZE(groups),
};

/*
 * Anyone may join a group's number while no family has it, and would then get
 * the frames. Unregistering puts such listeners out.
 */
int nt_netlink_register(void)
{
	int attempt, error;

	for (attempt = 0; attempt < REGISTER_ATTEMPTS; attempt++) {
		error = genl_register_family(&family);
		if (error || !nt_netlink_wants_records())
			return error;
		genl_unregister_family(&family);
	}
	pr_err("a process keeps joining the netlink group for frames before it exists\n");
	return -EBUSY;
}

void nt_netlink_unregister(void)
{
	genl_unregister_family(&family);
}
