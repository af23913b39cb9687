// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/slab.h>
#include <linux/stringify.h>

#include "compat.h"
#include "netlink.h"
#include "receive.h"
#include "settings.h"
#include "timebase.h"

struct bounds {
	enum navtty_attribute attribute;
	s64 min;
	s64 max;
	const char *message;
};

#define RANGE(name, what, low, high, unit) \
	{ NAVTTY_A_##name, low, high, what " must be " __stringify(low) " to " __stringify(high) unit }

static const struct bounds port_ranges[] = {
	{ NAVTTY_A_BATCHING, 0, NAVTTY_BATCHING_TIMER, "unknown kind of batching" },
	RANGE(FIFO_TRIGGER, "the FIFO trigger", 1, NAVTTY_FIFO_TRIGGER_MAX, " bytes"),
	RANGE(TIMER_US, "the timer", 0, NAVTTY_TIMER_US_MAX, " us"),
	RANGE(LATENCY_NS, "the latency", -NAVTTY_LATENCY_NS_MAX, NAVTTY_LATENCY_NS_MAX, " ns"),
	RANGE(IDLE_MS, "the idle time", NAVTTY_IDLE_MS_MIN, NAVTTY_IDLE_MS_MAX, " ms"),
	{ NAVTTY_A_INTERRUPT_STAMPS, 0, 1, "interrupt stamps must be 0 or 1" },
	{}
};

static const struct bounds clock_ranges[] = {
	{ NAVTTY_A_PPS_MODE, 0, NAVTTY_PPS_SENTENCE_THEN_FALLING, "unknown PPS mode" },
	{ NAVTTY_A_CORRECT_ROLLOVER, 0, 1, "the rollover correction must be 0 or 1" },
	{}
};

/* The policy has checked the length. Only the latency is signed. */
static s64 number_of(const struct nlattr *attribute)
{
	if (nla_len(attribute) == sizeof(u8))
		return nla_get_u8(attribute);
	if (nla_type(attribute) == NAVTTY_A_LATENCY_NS)
		return nla_get_s32(attribute);
	return nla_get_u32(attribute);
}

static s64 number_or(const struct genl_info *info, enum navtty_attribute type, s64 otherwise)
{
	return info->attrs[type] ? number_of(info->attrs[type]) : otherwise;
}

static int refuse(struct genl_info *info, enum navtty_attribute type, int error,
		  const char *message)
{
	info->extack->_msg = message;
	if (info->attrs[type])
		NL_SET_BAD_ATTR(info->extack, info->attrs[type]);
	else
		NL_SET_ERR_ATTR_MISS(info->extack, NULL, type);
	return error;
}

static int check_ranges(struct genl_info *info, const struct bounds *range)
{
	for (; range->message; range++) {
		s64 value = number_or(info, range->attribute, range->min);

		if (value < range->min || value > range->max)
			return refuse(info, range->attribute, -ERANGE, range->message);
	}
	return 0;
}

struct nt_port *nt_settings_find_port(struct genl_info *info)
{
	if (!info->attrs[NAVTTY_A_PORT])
		return ERR_PTR(refuse(info, NAVTTY_A_PORT, -EINVAL, "the request names no port"));
	return nt_port_get(nla_get_u32(info->attrs[NAVTTY_A_PORT])) ?:
	       ERR_PTR(refuse(info, NAVTTY_A_PORT, -ENODEV, "no such port"));
}

static int parse_formats(struct genl_info *info, struct nt_selection *selection)
{
	const struct nlattr *formats = info->attrs[NAVTTY_A_FORMATS];
	struct nt_spec_error error = {};

	if (!formats)
		return 0;
	if (strlen(nla_data(formats)) > NAVTTY_FORMATS_MAX)
		return refuse(info, NAVTTY_A_FORMATS, -ERANGE, "the formats may have "
			      __stringify(NAVTTY_FORMATS_MAX) " characters");
	if (!nt_selection_parse(selection, nla_data(formats), &error))
		return 0;

	nt_extack_quote(info->extack, error.message, error.at, error.length);
	NL_SET_BAD_ATTR(info->extack, formats);
	return -EINVAL;
}

/* Of the trigger and the timer, @line keeps only the one that its batching has. */
static int parse_batching(struct genl_info *info, struct navtty_line *line)
{
	u8 batching = number_or(info, NAVTTY_A_BATCHING, line->batching);
	bool fifo = batching == NAVTTY_BATCHING_FIFO, timer = batching == NAVTTY_BATCHING_TIMER;
	bool has_trigger = info->attrs[NAVTTY_A_FIFO_TRIGGER];
	bool has_timer = info->attrs[NAVTTY_A_TIMER_US];
	bool changed = batching != line->batching;

	if (has_trigger ? !fifo : fifo && changed)
		return refuse(info, NAVTTY_A_FIFO_TRIGGER, -EINVAL,
			      "FIFO batching and a FIFO trigger go together");
	if (has_timer ? !timer : timer && changed)
		return refuse(info, NAVTTY_A_TIMER_US, -EINVAL,
			      "timer batching and a timer go together");

	line->batching = batching;
	line->fifo_trigger = fifo ? number_or(info, NAVTTY_A_FIFO_TRIGGER, line->fifo_trigger) : 0;
	line->timer_us = timer ? number_or(info, NAVTTY_A_TIMER_US, line->timer_us) : 0;
	return 0;
}

static int apply(struct nt_port *port, struct genl_info *info, const struct nt_selection *selection)
{
	struct navtty_line line = port->line;
	int error;

	if (port->detached)
		return refuse(info, NAVTTY_A_PORT, -ENODEV, "no such port");
	error = parse_batching(info, &line);
	if (error)
		return error;

	port->latency_ns = number_or(info, NAVTTY_A_LATENCY_NS, port->latency_ns);
	port->idle_ms = number_or(info, NAVTTY_A_IDLE_MS, port->idle_ms);
	WRITE_ONCE(port->marks.wanted,
		   number_or(info, NAVTTY_A_INTERRUPT_STAMPS, port->marks.wanted));
	nt_receive_set_line(port, &line);
	if (info->attrs[NAVTTY_A_FORMATS])
		nt_receive_select(port, nla_data(info->attrs[NAVTTY_A_FORMATS]), selection);
	nt_port_announce(port);
	return 0;
}

static int set_port(struct genl_info *info, struct nt_selection *selection)
{
	struct nt_port *port;
	int error;

	error = check_ranges(info, port_ranges) ?: parse_formats(info, selection);
	if (error)
		return error;
	port = nt_settings_find_port(info);
	if (IS_ERR(port))
		return PTR_ERR(port);

	mutex_lock(&port->lock);
	error = apply(port, info, selection);
	mutex_unlock(&port->lock);
	if (!error)
		nt_netlink_notify_port(port, NAVTTY_CMD_PORT_CHANGED);
	nt_port_put(port);
	return error;
}

int nt_settings_set_port(struct sk_buff *request, struct genl_info *info)
{
	struct nt_selection *selection = kvmalloc(sizeof(*selection), GFP_KERNEL);
	int error = selection ? set_port(info, selection) : -ENOMEM;

	kvfree(selection);
	return error;
}

/* A port may be named before it is attached. */
int nt_settings_set_clock(struct sk_buff *request, struct genl_info *info)
{
	struct nt_clock_settings settings;
	struct navtty_clock_status status;
	u32 pulse_port, sentence_port;
	int error;

	error = check_ranges(info, clock_ranges);
	if (error)
		return error;

	nt_timebase_get(&settings, &status);
	pulse_port = number_or(info, NAVTTY_A_PULSE_PORT, settings.pulse_port);
	sentence_port = number_or(info, NAVTTY_A_SENTENCE_PORT, settings.sentence_port);
	if (pulse_port >= NT_PORTS_MAX && pulse_port != NAVTTY_PORT_ANY &&
	    pulse_port != NAVTTY_PORT_EXTERNAL)
		return refuse(info, NAVTTY_A_PULSE_PORT, -ERANGE, "no such port for the pulse");
	if (sentence_port >= NT_PORTS_MAX && sentence_port != NAVTTY_PORT_ANY)
		return refuse(info, NAVTTY_A_SENTENCE_PORT, -ERANGE,
			      "no such port for the time sentences");

	settings.pulse_port = pulse_port;
	settings.sentence_port = sentence_port;
	settings.mode = number_or(info, NAVTTY_A_PPS_MODE, settings.mode);
	settings.correct_rollover =
		number_or(info, NAVTTY_A_CORRECT_ROLLOVER, settings.correct_rollover);
	nt_timebase_configure(&settings);
	return 0;
}

int nt_settings_add_pulse(struct sk_buff *request, struct genl_info *info)
{
	s64 edge = number_or(info, NAVTTY_A_PULSE_EDGE, -1);
	s64 now_ns = ktime_get_raw_ns(), stamp_ns;

	if (edge != NAVTTY_EDGE_RISING && edge != NAVTTY_EDGE_FALLING)
		return refuse(info, NAVTTY_A_PULSE_EDGE, -EINVAL,
			      "a pulse needs a rising or falling edge");
	if (!info->attrs[NAVTTY_A_PULSE_STAMP_NS])
		return refuse(info, NAVTTY_A_PULSE_STAMP_NS, -EINVAL, "a pulse needs a stamp");
	stamp_ns = nla_get_s64(info->attrs[NAVTTY_A_PULSE_STAMP_NS]);
	if (stamp_ns > now_ns || stamp_ns < now_ns - NAVTTY_PULSE_AGE_NS_MAX)
		return refuse(info, NAVTTY_A_PULSE_STAMP_NS, -ERANGE,
			      "the stamp must lie in the last second of CLOCK_MONOTONIC_RAW");

	nt_timebase_add_edge(NAVTTY_PORT_EXTERNAL, edge, stamp_ns, 0);
	return 0;
}
